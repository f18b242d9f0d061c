import re
import unicodedata
from typing import Any

from django import forms
from django.contrib.auth import forms as auth
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.template.loader import render_to_string

from gallery.services import accounts
from gallery.words import BLANK_LETTERS

PASSWORD_HELP = "At least 8 characters, and not a common one."
MOST_NAMESAKES = 5  # each costs a check of the password


def check_name(name: str) -> None:
    """Marks count as letters. Django's own rule omits them, and so refuses most Hindi names."""
    name = re.sub(r"(?<=.)[._-]", "", name)
    is_letters = all(unicodedata.category(c)[0] in "LMN" and c not in BLANK_LETTERS for c in name)
    if not (name[0].isalnum() and is_letters):
        raise forms.ValidationError(
            "A name is letters and digits, with . - or _ between them, and no spaces."
        )


def unused_email(address: str, user: User) -> str:
    """An address signs its owner in, so it belongs to one account."""
    holders = accounts.with_email(address)
    if holders.exists() and not holders.filter(pk=user.pk).exists():
        raise forms.ValidationError("Another account has that address. Its password can be reset.")
    return address


def is_email_free(form: forms.BaseForm, user: User) -> bool:
    """This tells who has an account, so a view calls it last, once it has charged for the try."""
    try:
        unused_email(form.cleaned_data["email"], user)
    except forms.ValidationError as error:
        form.add_error("email", error)
    return form.is_valid()


def unused_name(name: str) -> str:
    if accounts.named(name).exists():
        raise forms.ValidationError("That name is taken.")
    return name


def _email_field() -> forms.EmailField:
    return forms.EmailField(
        required=False,
        max_length=254,
        help_text="Optional. It is used only to reset your password, and never shown.",
        widget=forms.EmailInput({"autocomplete": "email"}),
    )


class SignUpForm(auth.BaseUserCreationForm):
    username = auth.UsernameField(
        label="Name",
        max_length=30,
        validators=[check_name],
        help_text="Shown beside what you publish. Letters and digits, with no spaces.",
        widget=forms.TextInput({"dir": "auto", "autofocus": True}),
    )
    email = _email_field()

    field_order = ["username", "email"]

    class Meta:
        model = User
        fields = ["email"]  # not the name, to which the model would apply Django's rule

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _label_new_password(self.fields["password1"], self.fields["password2"])

    def clean_username(self) -> str:
        self.instance.username = self.cleaned_data["username"]
        return unused_name(self.instance.username)


def _label_new_password(first: forms.Field, second: forms.Field) -> None:
    first.help_text = PASSWORD_HELP
    second.label, second.help_text = f"{first.label} again", ""


class SignInForm(auth.AuthenticationForm):
    error_messages = {
        **auth.AuthenticationForm.error_messages,
        "invalid_login": "That name and password do not match.",
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = "Name or email"

    def clean_username(self) -> str:
        """The account's own spelling, so that wrong guesses add up however the name is typed."""
        typed = self.cleaned_data["username"]
        if User.objects.filter(username=typed).exists():
            return typed
        found = list((accounts.named(typed) or accounts.with_email(typed))[:MOST_NAMESAKES])
        if len(found) > 1:  # older accounts may share an address, and the password tells them apart
            found = [u for u in found if u.check_password(self.data.get("password", ""))] or found
        return found[0].username if found else typed


class ResetForm(auth.PasswordResetForm):
    def send_mail(self, subject: str, body: str, context: Any, *rest: Any, **more: Any) -> None:  # type: ignore[override]
        """Raise if the mail is refused. Django's own method logs that and carries on."""
        heading, text = (render_to_string(name, context) for name in (subject, body))
        send_mail(heading.strip(), text, None, [context["email"]])


class ChoosePasswordForm(auth.SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _label_new_password(self.fields["new_password1"], self.fields["new_password2"])


class ChangePasswordForm(ChoosePasswordForm, auth.PasswordChangeForm):
    pass


class ConfirmForm(forms.Form):
    """Asks for the password, so that nobody at a browser left signed in can make the change."""

    password = forms.CharField(
        label="Your password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, user: User, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.user = user

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError("That is not your password.")


class EmailForm(ConfirmForm):
    email = _email_field()
    field_order = ["email", "password"]


class DeleteAccountForm(ConfirmForm):
    def clean(self) -> None:
        if self.user.is_staff:  # or a site could lose its last one
            raise forms.ValidationError("A curator's account cannot be deleted here.")
