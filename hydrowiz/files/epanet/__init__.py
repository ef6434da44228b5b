"""EPANET's network files. The epanet-plus library reads and solves them; `reader.load` is the way in."""
