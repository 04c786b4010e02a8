// Differs after each commit of ours. Unlike store/head, it trusts no property.
RETURN [COUNT { (:FmeaGraphChange) }, COLLECT { MATCH (h:FmeaGraphHeader) RETURN h.restored }]
