SHOW INDEXES YIELD name
RETURN collect(name)
