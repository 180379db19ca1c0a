import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("filings", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="UlsImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("licenses", "Licenses"), ("applications", "Applications")],
                        max_length=12,
                    ),
                ),
                ("file_name", models.TextField()),
                (
                    "created_at",
                    models.DateTimeField(help_text="When the FCC made the file.", null=True),
                ),
                ("imported_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "complete_for",
                    models.JSONField(
                        default=list, help_text="The services of which the file holds every record."
                    ),
                ),
                (
                    "may_have_lost_transmitters",
                    models.BooleanField(
                        default=False,
                        help_text="A row that was skipped may hold a protected transmitter.",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="License",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("call_sign", models.CharField(db_index=True, max_length=10)),
                (
                    "source",
                    models.CharField(
                        choices=[("local", "Filed here"), ("fcc", "Imported from the FCC")],
                        default="local",
                        max_length=10,
                    ),
                ),
                (
                    "uls_id",
                    models.BigIntegerField(
                        blank=True,
                        help_text="The FCC's key for the record.",
                        null=True,
                        unique=True,
                        verbose_name="ULS id",
                    ),
                ),
                ("service", models.CharField(max_length=2)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("active", "Active"),
                            ("expired", "Expired"),
                            ("canceled", "Canceled"),
                            ("terminated", "Terminated"),
                        ],
                        default="active",
                        max_length=10,
                    ),
                ),
                ("granted_on", models.DateField(blank=True, null=True)),
                ("expires_on", models.DateField(blank=True, null=True)),
                ("construction_due_on", models.DateField(blank=True, null=True)),
                ("constructed_on", models.DateField(blank=True, null=True)),
                ("ended_on", models.DateField(blank=True, null=True)),
                (
                    "conditions",
                    models.JSONField(blank=True, default=list, help_text="A list of sentences."),
                ),
                (
                    "lapsed_stations",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="The temporary stations whose six months have run out.",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty for a license imported from the FCC.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="licenses",
                        to="accounts.organization",
                    ),
                ),
                (
                    "supplement",
                    models.ForeignKey(
                        help_text="The technical data in force.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="licenses",
                        to="filings.supplement",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=40)),
                ("detail", models.JSONField(blank=True, default=dict)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty when a deadline or a revalidation acted.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "application",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="filings.application",
                    ),
                ),
                (
                    "license",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="register.license",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="LicenseVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("effective_on", models.DateField(default=django.utils.timezone.localdate)),
                ("expires_on", models.DateField()),
                ("construction_due_on", models.DateField(blank=True, null=True)),
                ("constructed_on", models.DateField(blank=True, null=True)),
                (
                    "conditions",
                    models.JSONField(blank=True, default=list, help_text="A list of sentences."),
                ),
                (
                    "application",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty when a deadline made the version.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="license_versions",
                        to="filings.application",
                    ),
                ),
                (
                    "license",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="register.license",
                    ),
                ),
                (
                    "supplement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="filings.supplement",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="ListedStation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("call_sign", models.CharField(max_length=10)),
                ("file_number", models.CharField(max_length=14)),
                ("holder", models.TextField()),
                ("service", models.CharField(max_length=2)),
                ("station", models.TextField()),
                ("station_class", models.CharField(max_length=20)),
                ("state", models.CharField(max_length=2)),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                ("cell", models.IntegerField()),
                ("current", models.BooleanField()),
                ("city", models.TextField()),
                ("county", models.TextField()),
                ("frequencies_mhz", models.JSONField(default=list)),
                ("holder_words", models.TextField()),
                ("city_words", models.TextField()),
                ("county_words", models.TextField()),
                (
                    "application",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="filings.application",
                    ),
                ),
                (
                    "license",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="register.license",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ListedTransmitter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("call_sign", models.CharField(max_length=10)),
                ("file_number", models.CharField(max_length=14)),
                ("holder", models.TextField()),
                ("service", models.CharField(max_length=2)),
                ("station", models.TextField()),
                ("station_class", models.CharField(max_length=20)),
                ("state", models.CharField(max_length=2)),
                ("latitude", models.FloatField(null=True)),
                ("longitude", models.FloatField(null=True)),
                ("cell", models.IntegerField()),
                ("frn", models.CharField(max_length=10)),
                ("filed_at", models.DateTimeField(null=True)),
                ("supplement_id", models.BigIntegerField()),
                ("seniority", models.BigIntegerField(null=True)),
                ("frequency_mhz", models.FloatField()),
                ("radial_haat_m", models.JSONField(null=True)),
                ("radial_erp_w", models.JSONField(null=True)),
                ("erp_w", models.FloatField(null=True)),
                ("highest_haat_m", models.FloatField(null=True)),
                ("highest_erp_w", models.FloatField(null=True)),
                ("has_consent", models.BooleanField(default=False)),
                ("accepts_interference", models.BooleanField(default=False)),
                (
                    "application",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="filings.application",
                    ),
                ),
                (
                    "license",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="register.license",
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="accounts.organization",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SearchTerm",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "term",
                        "listed_id",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("term", models.CharField(max_length=20)),
                (
                    "listed",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="terms",
                        to="register.listedstation",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="UlsRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("licenses", "Licenses"), ("applications", "Applications")],
                        max_length=12,
                    ),
                ),
                ("uls_id", models.BigIntegerField()),
                ("service", models.CharField(max_length=2)),
                ("digest", models.CharField(max_length=32)),
                ("as_of", models.DateTimeField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("kind", "uls_id"), name="one_uls_record")
                ],
            },
        ),
        migrations.AddIndex(
            model_name="license",
            index=models.Index(fields=["status", "expires_on"], name="license_expiry"),
        ),
        migrations.AddIndex(
            model_name="license",
            index=models.Index(
                fields=["status", "construction_due_on"], name="license_construction"
            ),
        ),
        migrations.AddConstraint(
            model_name="license",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "active"), ("uls_id__isnull", True)),
                fields=("call_sign",),
                name="one_active_license_a_call_sign",
            ),
        ),
        migrations.AddConstraint(
            model_name="license",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["active", "expired", "canceled", "terminated"])),
                name="license_status_is_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="event",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("application__isnull", False), ("license__isnull", False), _connector="OR"
                ),
                name="event_has_a_subject",
            ),
        ),
        migrations.AddConstraint(
            model_name="licenseversion",
            constraint=models.UniqueConstraint(
                fields=("license", "number"), name="one_version_a_number"
            ),
        ),
        migrations.AddIndex(
            model_name="listedstation",
            index=models.Index(fields=["station_class", "id"], name="listed_by_station_class"),
        ),
        migrations.AddIndex(
            model_name="listedstation",
            index=models.Index(fields=["state", "id"], name="listed_by_state"),
        ),
        migrations.AddIndex(
            model_name="listedstation",
            index=models.Index(fields=["county_words", "id"], name="listed_by_county_words"),
        ),
        migrations.AddIndex(
            model_name="listedstation",
            index=models.Index(fields=["city_words", "id"], name="listed_by_city_words"),
        ),
        migrations.AddIndex(
            model_name="listedstation",
            index=models.Index(fields=["call_sign", "id"], name="listed_by_call_sign"),
        ),
        migrations.AddIndex(
            model_name="listedstation",
            index=models.Index(fields=["file_number", "id"], name="listed_by_file_number"),
        ),
        migrations.AddIndex(
            model_name="listedstation",
            index=models.Index(fields=["cell"], name="listed_by_cell"),
        ),
        migrations.AddConstraint(
            model_name="listedstation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("license__isnull", True), ("application__isnull", True), _connector="XOR"
                ),
                name="listedstation_has_one_record",
            ),
        ),
        migrations.AddIndex(
            model_name="listedtransmitter",
            index=models.Index(fields=["cell", "frequency_mhz"], name="transmitter_cell_channel"),
        ),
        migrations.AddIndex(
            model_name="listedtransmitter",
            index=models.Index(fields=["frn", "cell"], name="transmitter_carrier_cell"),
        ),
        migrations.AddConstraint(
            model_name="listedtransmitter",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("license__isnull", True), ("application__isnull", True), _connector="XOR"
                ),
                name="listedtransmitter_has_one_record",
            ),
        ),
    ]
