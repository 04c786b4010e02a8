# Neo4j for fmea-graph: set NEO4J_PASSWORD (8 characters or more, no /), then `docker compose up -d`.
services:
  # Neo4j's image cuts a password at a /, or refuses it and writes it to the log. So this runs
  # first. If it fails, Compose shows its name and does not start Neo4j.
  password-needs-8-characters-and-no-slash:
    image: neo4j:5.26-community
    network_mode: none
    environment:
      PASSWORD: "${NEO4J_PASSWORD:?Set NEO4J_PASSWORD}"
    entrypoint: ["bash", "-c", '[[ $${#PASSWORD} -ge 8 && $$PASSWORD != */* ]]']

  neo4j:
    image: neo4j:5.26-community
    depends_on:
      password-needs-8-characters-and-no-slash:
        condition: service_completed_successfully
    restart: unless-stopped
    ports:
      - "127.0.0.1:7474:7474" # Neo4j Browser
      - "127.0.0.1:7687:7687" # Bolt
    environment:
      # The image takes other NEO4J_* variables for settings, so the password goes only here.
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD}"
      NEO4J_server_memory_heap_max__size: 2g
      NEO4J_server_memory_pagecache_size: 1g
      NEO4J_dbms_usage__report_enabled: "false"
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD-SHELL", 'cypher-shell -u neo4j -p "$${NEO4J_AUTH#*/}" "RETURN 1"']
      interval: 15s
      timeout: 15s
      start_period: 60s
      retries: 5

volumes:
  data:
