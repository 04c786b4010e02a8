// After a restore, which reads the changes before their earlier states.
UNWIND $uids AS number
MATCH (c:FmeaGraphChange {number: number})
SET c.past_count = COUNT { (:FmeaGraphPast {change: number}) }
