UNWIND $rows AS element
MATCH ()-[link]->() WHERE elementId(link) = element
DELETE link
