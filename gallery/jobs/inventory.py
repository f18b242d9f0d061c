"""Comparing the database with storage, after a restore or a move."""

from gallery.jobs import files, marker, queue


def forget_what_is_gone() -> int:
    """Mark the renders whose files are gone to be made again, and count them."""
    stored = list(marker.stored_renders().values_list("digest", "stored_claim"))
    gone = [(digest, claim) for digest, claim in stored if files.are_gone(digest, claim)]
    for digest, claim in gone:
        queue.forget_lost_files(digest, claim)
    return len(gone)
