// Labels each failure with the roles that it plays now.
UNWIND $uids AS uid
MATCH (f:FmeaGraph {uid: uid})
WITH f,
  EXISTS { (f)-[:CAUSES]->(:FmeaGraph) } AS cause,
  EXISTS { (f)<-[:SHOWS_AS]-(:FmeaGraph) } AS mode,
  EXISTS { (f)<-[:RESULTS_IN]-(:FmeaGraph) } AS effect
FOREACH (_ IN CASE WHEN cause THEN [1] ELSE [] END | SET f:Cause)
FOREACH (_ IN CASE WHEN cause THEN [] ELSE [1] END | REMOVE f:Cause)
FOREACH (_ IN CASE WHEN mode THEN [1] ELSE [] END | SET f:FailureMode)
FOREACH (_ IN CASE WHEN mode THEN [] ELSE [1] END | REMOVE f:FailureMode)
FOREACH (_ IN CASE WHEN effect THEN [1] ELSE [] END | SET f:Effect)
FOREACH (_ IN CASE WHEN effect THEN [] ELSE [1] END | REMOVE f:Effect)
