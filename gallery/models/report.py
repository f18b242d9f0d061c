from django.db import models

from gallery.models.landscape import Landscape


class Reason(models.TextChoices):
    OFFENSIVE = "offensive", "Hateful or offensive"
    SPAM = "spam", "Spam or advertising"
    PRIVATE = "private", "Someone's private details"
    OTHER = "other", "Something else"


class Outcome(models.TextChoices):
    OPEN = "open"
    HIDDEN = "hidden", "Entry hidden"
    DISMISSED = "dismissed"
    REVERSED = "reversed", "Entry shown again"


class Report(models.Model):
    """A complaint about an entry, by a visitor or the curator who hid it, for curators to read.

    It keeps its own copy of the entry, which the owner may reword or delete.
    """

    landscape = models.ForeignKey(Landscape, models.SET_NULL, null=True, related_name="reports")
    link = models.TextField(blank=True, editable=False)
    title = models.CharField(max_length=100, blank=True, editable=False)
    description = models.TextField(blank=True, editable=False)
    tags = models.CharField(max_length=400, blank=True, editable=False)
    credit = models.CharField(max_length=200, blank=True, editable=False)
    # By these the same entry is known again when it is published anew.
    seed = models.CharField(max_length=64, blank=True, db_index=True, editable=False)
    owner_key = models.CharField(max_length=64, blank=True, editable=False)
    words_digest = models.CharField(max_length=64, blank=True, db_index=True, editable=False)

    reporter = models.CharField(max_length=64, editable=False)
    reason = models.CharField(max_length=16, choices=Reason)
    note = models.TextField(max_length=1000, blank=True)
    created_at = models.DateTimeField("reported", auto_now_add=True)
    outcome = models.CharField(max_length=16, choices=Outcome, default=Outcome.OPEN, db_index=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["landscape", "reporter"],
                condition=models.Q(outcome=Outcome.OPEN),
                name="one_open_report_each",
            )
        ]

    def __str__(self) -> str:
        return f"Report {self.pk}: {self.get_reason_display()}"
