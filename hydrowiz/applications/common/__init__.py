"""Questions and notes that several applications ask or give."""
