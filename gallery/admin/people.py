from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminUserCreationForm, UserChangeForm
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest

from gallery.admin.landscapes import WithReason, hide_entries
from gallery.admin.merging import MergingAdmin, MergingForm
from gallery.admin.rules import DeletingSingly
from gallery.forms.accounts import unused_email, unused_name
from gallery.models import Landscape
from gallery.services import accounts

admin.site.unregister(User)


class PersonForm(MergingForm, UserChangeForm):
    def clean_email(self) -> str:
        return unused_email(self.cleaned_data["email"], self.instance)


class NewPersonForm(AdminUserCreationForm):
    def clean_username(self) -> str:
        return unused_name(self.cleaned_data["username"])


@admin.register(User)
class PersonAdmin(DeletingSingly, MergingAdmin, UserAdmin):
    form, add_form = PersonForm, NewPersonForm
    list_display = ["username", "email", "date_joined", "is_active", "is_staff"]
    actions = ["shut"]
    action_form = WithReason

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        """A name is the address of a profile, and Django's rule for names is narrower than ours."""
        return ["username"] if obj else []

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        accounts.close(obj)

    def has_shut_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perms(["auth.change_user", "gallery.change_landscape"])

    @admin.action(description="Shut the accounts, and hide their entries", permissions=["shut"])
    def shut(self, request: HttpRequest, users: QuerySet[User]) -> None:
        chosen = list(users.filter(is_staff=False))  # so that curators cannot lock themselves out
        for user in chosen:
            accounts.shut(user)
            self.log_change(request, user, "Shut.")
        self.message_user(request, f"Shut: {len(chosen)}. Curators' accounts are passed over.")
        entries = Landscape.objects.filter(owner__in=chosen, is_published=True, is_hidden=False)
        hide_entries(self, request, entries, "Hidden with the account")
