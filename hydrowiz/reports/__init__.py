"""Results as terminal text, JSON, CSV, XLSX, HTML and PDF."""
