"""Jobs. The database row is the truth; a broker message only wakes a worker."""
