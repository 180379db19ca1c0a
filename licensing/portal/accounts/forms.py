from typing import Any

from allauth.account import forms as allauth_forms
from allauth.core import context
from django import forms
from django.db import transaction
from django.http import HttpRequest

from licensing.accounts import organizations
from licensing.accounts.models import Invitation, Organization, Role, Token, User
from licensing.accounts.selectors import invitation_for

INVITATION_KEY = "invitation"
_ROLE_HELP = "Viewers read. Editors also draft, sign and submit. Owners also manage people."
_LABELS = {
    "login": "E-mail address",
    "email": "E-mail address",
    "oldpassword": "Current password",
    "password2": "New password, again",
}


def _plain(form: forms.BaseForm) -> None:
    """Give one of allauth's forms our labels and hints, and no placeholders."""
    for name, field in form.fields.items():
        field.widget.attrs.pop("placeholder", None)
        field.label = _LABELS.get(name, field.label)
        field.help_text = ""
    if password := form.fields.get("password1"):
        password.label = "New password" if "password2" in form.fields else "Password"
        password.help_text = "At least 12 characters. A few unrelated words make a good one."


class _Plain(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _plain(self)


class LoginForm(_Plain, allauth_forms.LoginForm):
    pass


class ResetPasswordForm(_Plain, allauth_forms.ResetPasswordForm):
    pass


class NewPasswordForm(_Plain, allauth_forms.ResetPasswordKeyForm):
    pass


class ChangePasswordForm(_Plain, allauth_forms.ChangePasswordForm):
    pass


class ChangeEmailForm(_Plain, allauth_forms.AddEmailForm):
    pass


class ReauthenticateForm(_Plain, allauth_forms.ReauthenticateForm):
    pass


class ProfileForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["name"]
        widgets = {"name": forms.TextInput({"autocomplete": "name"})}


class OrganizationForm(forms.ModelForm):
    class Meta:
        model = Organization
        fields = [
            "name",
            "kind",
            "frn",
            "contact_name",
            "contact_email",
            "contact_phone",
            "address",
        ]
        widgets = {"address": forms.Textarea({"rows": 3}), "contact_phone": forms.TelInput}
        help_texts = {"contact_email": "Gets the same notices as the owners and editors."}


class SignupForm(allauth_forms.SignupForm):
    """Makes the account and its organization, or joins the one whose invitation led here."""

    field_order = ["name", "email", "password1", "organization", "kind", "frn"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _plain(self)
        self.fields["name"] = ProfileForm().fields["name"]
        self.invitation = invitation_for(context.request.session.get(INVITATION_KEY, ""))
        if self.invitation:
            self.fields["email"].disabled = True
            self.initial["email"] = self.invitation.email
        else:
            fields = OrganizationForm().fields
            fields["name"].label = "Your organization’s legal name"
            fields[
                "name"
            ].help_text += " A subscriber may give their own; you can add clients later."
            self.fields.update(organization=fields["name"], kind=fields["kind"], frn=fields["frn"])
        self.order_fields(self.field_order)

    @transaction.atomic
    def save(self, request: HttpRequest) -> User:
        if self.invitation:
            # The link came by mail, so following it has proved the address.
            request.session["account_verified_email"] = self.invitation.email
        return super().save(request)

    def signup(self, request: HttpRequest, user: User) -> None:
        answers = self.cleaned_data
        user.name = answers["name"]
        user.save(update_fields=["name"])
        if self.invitation:
            organizations.accept_invitation(user, self.invitation)
            return
        organizations.create_organization(
            user,
            name=answers["organization"],
            kind=answers["kind"],
            frn=answers["frn"],
            contact_name=user.name,
        )


class InvitationForm(forms.ModelForm):
    class Meta:
        model = Invitation
        fields = ["email", "role"]
        help_texts = {"role": _ROLE_HELP}


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=Role)


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ["name"]
