// `restored` is new after each restore, which starts another history.
MATCH (header:FmeaGraph {uid: $header})
RETURN header.format, header.restored, COLLECT {
  MATCH (c:FmeaGraphChange) WHERE c.number > 0
  RETURN c.number ORDER BY c.number DESC LIMIT 1
}
