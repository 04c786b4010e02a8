// `restored` is new after each restore, which starts another history. Format 1 lacks it, but
// there a restore makes the first change a new node.
MATCH (header:FmeaGraph {uid: $header})
RETURN header.format,
  CASE header.format
    WHEN 1 THEN COLLECT { MATCH (c:FmeaGraphChange {number: 1}) RETURN elementId(c) }[0]
    ELSE header.restored
  END,
  COLLECT {
    MATCH (c:FmeaGraphChange) WHERE c.number > 0
    RETURN c.number ORDER BY c.number DESC LIMIT 1
  }
