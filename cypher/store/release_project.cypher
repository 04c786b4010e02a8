// A number that was not used is handed out again, unless a higher one is out already.
MATCH (reserved:FmeaGraph {uid: $reserved})
SET reserved.held = true
REMOVE reserved.held
WITH reserved WHERE reserved.last = $last
SET reserved.last = $last - 1
