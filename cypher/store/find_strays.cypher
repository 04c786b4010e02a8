// Content or history without a header: it was deleted, or the label is someone else's.
// Format 1 made its gates before its header.
MATCH (n:FmeaGraph)
WHERE NOT n:FmeaGraphGate AND NOT EXISTS { (:FmeaGraph {uid: $header}) }
RETURN elementId(n) LIMIT 1
