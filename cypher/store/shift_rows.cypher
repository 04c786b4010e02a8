// A row is a source, the first and last of some lines, and how far they are from their first rows.
UNWIND $rows AS run
MATCH (l:FmeaGraph)
WHERE run[1] <= l.uid <= run[2] AND l.source = run[0]
WITH l, coalesce(l.first_row, l.row) AS first, run[3] AS shift
SET l.row = first + shift, l.first_row = CASE shift WHEN 0 THEN null ELSE first END
