// Hands out each number once, also to writes that have not been committed yet.
MERGE (reserved:FmeaGraph {uid: $reserved})
ON CREATE SET reserved:FmeaGraphCounter, reserved.last = 0
SET reserved.held = true
REMOVE reserved.held
SET reserved.last = 1 + CASE WHEN $last > reserved.last THEN $last ELSE reserved.last END
RETURN reserved.last
