"""Sessions, line lists, catalogs and autosaves. Every write is atomic."""
