UNWIND $rows AS row
MATCH ()-[link]->() WHERE elementId(link) = row[0]
WITH link, row[1] AS changed
SET link += changed
