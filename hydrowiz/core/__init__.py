"""Question types, the resolver, results and catalogs: all that applications and faces share."""
