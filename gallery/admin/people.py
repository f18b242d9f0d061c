from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest

from gallery.admin.landscapes import WithReason, curate, hiding, reason_in
from gallery.models import Landscape
from gallery.services import landscapes

admin.site.unregister(User)


@admin.register(User)
class PersonAdmin(UserAdmin):
    list_display = ["username", "email", "date_joined", "is_active", "is_staff"]
    actions = ["shut"]
    action_form = WithReason

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        """A name is the address of a profile, and Django's rule for names is narrower than ours."""
        return ["username"] if obj else []

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        landscapes.delete_owner(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        for user in queryset:
            landscapes.delete_owner(user)

    def has_shut_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perms(["auth.change_user", "gallery.change_landscape"])

    @admin.action(description="Shut the accounts, and hide their entries", permissions=["shut"])
    def shut(self, request: HttpRequest, users: QuerySet[User]) -> None:
        chosen = list(users.filter(is_staff=False))  # so that curators cannot lock themselves out
        User.objects.filter(pk__in=[user.pk for user in chosen]).update(is_active=False)
        for user in chosen:
            self.log_change(request, user, "Shut.")
        self.message_user(request, f"Shut: {len(chosen)}. Curators' accounts are passed over.")
        entries = Landscape.objects.filter(owner__in=chosen, is_published=True, is_hidden=False)
        curate(self, request, entries, *hiding("Hidden with the account", reason_in(request)))
