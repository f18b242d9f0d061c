"""Optional accounts, on Django's own views."""

import logging
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from axes.utils import reset as reset_lockouts
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, logout
from django.contrib.auth import views as auth
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.mixins import LoginRequiredMixin
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse, reverse_lazy
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.generic import FormView

from gallery import limits
from gallery.forms import accounts as forms
from gallery.limits.allowances import one_at_a_time
from gallery.models import SiteOptions
from gallery.services import accounts, heights
from gallery.services.addresses import absolute

PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"
DOUBLE_CLICK = timedelta(seconds=30)  # however slow the server is

log = logging.getLogger(__name__)


@method_decorator([never_cache, sensitive_post_parameters()], name="dispatch")
class AccountForm(SuccessMessageMixin, FormView):
    http_method_names = ["get", "head", "post"]

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # Before the form is read: checking a password is costly, and tells a guesser something.
        limits.spend(request, "sign-in")
        return super().post(request, *args, **kwargs)

    def form_invalid(self, form: Any) -> HttpResponse:
        return self.render_to_response(self.get_context_data(form=form), status=400)


class SignUp(auth.RedirectURLMixin, AccountForm):
    template_name = "accounts/sign_up.html"
    form_class = forms.SignUpForm
    next_page = "mine"
    success_message = "Welcome. Your landscapes now follow you to any device."

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.user.is_authenticated:
            return redirect(self.get_success_url())
        if not SiteOptions.current().allows_sign_up:
            raise PermissionDenied(
                "This site takes no new accounts. You can create, share and publish without one."
            )
        return super().dispatch(request, *args, **kwargs)

    def form_valid(self, form: forms.SignUpForm) -> HttpResponse:
        limits.spend(self.request, "sign-up")
        user = form.save(commit=False)  # hashing takes too long to do under the lock
        with one_at_a_time("accounts"):
            if accounts.named(user.username):  # it was taken just now, as a new form will say
                form = self.get_form()
            elif forms.is_email_free(form, user):
                user.save()
        return self._welcome(form, user) if user.pk else self.form_invalid(form)

    def form_invalid(self, form: forms.SignUpForm) -> HttpResponse:
        """The second half of a double click finds the account that the first half made."""
        recent = accounts.named(form.data.get("username", "").strip())
        user = recent.filter(is_active=True, date_joined__gt=timezone.now() - DOUBLE_CLICK).first()
        if user and user.check_password(form.data.get("password1", "")):
            return self._welcome(form, user)
        return super().form_invalid(form)

    def _welcome(self, form: forms.SignUpForm, user: User) -> HttpResponse:
        login(self.request, user, PASSWORD_BACKEND)
        messages.success(self.request, self.success_message)
        return redirect(self.get_success_url())


class SignIn(auth.LoginView, AccountForm):
    template_name = "accounts/sign_in.html"
    form_class = forms.SignInForm
    redirect_authenticated_user = True


class SignOut(auth.LogoutView):
    def get_success_url(self) -> str:
        messages.success(self.request, "Signed out. Your landscapes stay with your account.")
        return super().get_success_url()


class OwnAccountForm(LoginRequiredMixin, AccountForm):
    def get_form_kwargs(self) -> dict[str, Any]:
        return {**super().get_form_kwargs(), "user": self.request.user}


class Settings(OwnAccountForm):
    template_name = "accounts/settings.html"
    form_class = forms.EmailForm
    success_url = reverse_lazy("account")
    success_message = "Saved."

    def get_initial(self) -> dict[str, Any]:
        return {"email": getattr(self.request.user, "email", "")}

    def form_valid(self, form: forms.EmailForm) -> HttpResponse:
        if (email := form.cleaned_data["email"]) not in ("", form.user.email):
            limits.spend(self.request, "mail")
        with one_at_a_time("accounts"):
            if not forms.is_email_free(form, form.user):
                return self.form_invalid(form)
            form.user.email = email
            form.user.save(update_fields=["email"])
        return super().form_valid(form)


class Delete(OwnAccountForm):
    template_name = "accounts/delete.html"
    form_class = forms.DeleteAccountForm
    success_url = reverse_lazy("home")
    success_message = "Your account is deleted, with its landscapes and likes."

    def get_context_data(self, **more: Any) -> dict[str, Any]:
        context = super().get_context_data(**more)
        return {**context, "relied_on": heights.relied_on(context["form"].user)}

    def handle_no_permission(self) -> HttpResponseRedirect:
        """After a double click there is no account left to sign in to."""
        is_posted = self.request.method == "POST"
        return (
            HttpResponseRedirect(reverse("home")) if is_posted else super().handle_no_permission()
        )

    def form_valid(self, form: forms.DeleteAccountForm) -> HttpResponse:
        accounts.close(form.user)
        logout(self.request)
        return super().form_valid(form)


class ChangePassword(auth.PasswordChangeView, AccountForm):
    template_name = "accounts/change_password.html"
    form_class = forms.ChangePasswordForm
    success_url = reverse_lazy("account")
    success_message = "Your password is changed, and other devices are signed out."


class AskForReset(AccountForm):
    """With no mail server, a link is made only where the console is the visitor's own."""

    template_name = "accounts/reset_password.html"
    form_class = forms.ResetForm
    extra_context = {
        "sends_email": lambda: settings.SENDS_EMAIL,
        "makes_links": lambda: settings.SENDS_EMAIL or not settings.SITE_URL,
    }
    success_url = reverse_lazy("sign-in")

    def get_success_message(self, cleaned_data: dict[str, str]) -> str:
        fate = "is on its way" if settings.SENDS_EMAIL else "is printed where Skerry was started"
        return f"If an account has that address, a link to reset its password {fate}."

    def form_valid(self, form: forms.ResetForm) -> HttpResponse:
        if settings.SITE_URL and not settings.SENDS_EMAIL:
            return self.form_invalid(form)
        limits.spend(self.request, "mail")
        site = urlsplit(absolute(self.request, "/"))
        try:
            form.save(
                domain_override=site.netloc,
                use_https=site.scheme == "https",
                subject_template_name="accounts/reset_subject.txt",
                email_template_name="accounts/reset_email.txt",
            )
        except OSError as error:
            log.error("The mail server took no message. Check EMAIL_URL. %s", error)
            form.add_error(None, "The mail server took no message, so no link was sent.")
            return self.render_to_response(self.get_context_data(form=form), status=503)
        return super().form_valid(form)


class ChoosePassword(auth.PasswordResetConfirmView, AccountForm):
    template_name = "accounts/choose_password.html"
    form_class = forms.ChoosePasswordForm
    post_reset_login, post_reset_login_backend = True, PASSWORD_BACKEND
    success_url = reverse_lazy("mine")
    success_message = "Your password is changed, and you are signed in."

    def form_valid(self, form: "SetPasswordForm[User]") -> HttpResponse:
        reset_lockouts(username=form.user.get_username())
        return super().form_valid(form)
