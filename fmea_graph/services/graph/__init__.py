"""The graph's rules: drafts of a change set, identity, joins and inherited severity."""
