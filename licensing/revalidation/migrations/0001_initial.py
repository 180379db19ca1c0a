import django.db.models.deletion
import django.db.models.functions.comparison
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("filings", "0001_initial"),
        ("register", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("canceled", "Canceled"),
                            ("finished", "Finished"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                (
                    "trigger",
                    models.CharField(
                        choices=[
                            ("staff", "Staff"),
                            ("command", "Command line"),
                            ("schedule", "Schedule"),
                            ("facts", "Changed facts"),
                            ("rulebook", "New rulebook"),
                        ],
                        max_length=10,
                    ),
                ),
                ("description", models.TextField()),
                (
                    "occasion",
                    models.CharField(
                        blank=True,
                        help_text="Names an automatic run, so that it starts only once.",
                        max_length=50,
                    ),
                ),
                ("service", models.CharField(blank=True, max_length=2)),
                ("state", models.CharField(blank=True, max_length=2)),
                ("rule", models.CharField(blank=True, max_length=40)),
                ("call_signs", models.JSONField(blank=True, default=list)),
                (
                    "is_full",
                    models.BooleanField(
                        default=False, help_text="A real run of every rule and filing."
                    ),
                ),
                ("dry_run", models.BooleanField(default=False)),
                ("parameters", models.JSONField(blank=True, default=dict)),
                ("as_of", models.DateField(blank=True, null=True)),
                (
                    "fingerprint",
                    models.CharField(blank=True, help_text="Of the workers' rules.", max_length=64),
                ),
                ("stations", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("planned_at", models.DateTimeField(blank=True, null=True)),
                ("resumed_at", models.DateTimeField(blank=True, null=True)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                (
                    "started_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "revalidation run",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Input",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="input",
                        serialize=False,
                        to="revalidation.run",
                    ),
                ),
                ("fact_changes", models.JSONField(default=list)),
                ("airports", models.BinaryField(default=b"")),
            ],
        ),
        migrations.CreateModel(
            name="Flag",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("station", models.TextField()),
                ("transmitter", models.PositiveSmallIntegerField(null=True)),
                ("rule", models.CharField(max_length=40)),
                ("message", models.TextField()),
                ("remedy", models.TextField(blank=True)),
                ("raised_at", models.DateTimeField(auto_now_add=True)),
                ("cleared_at", models.DateTimeField(db_index=True, null=True)),
                (
                    "application",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="flags",
                        to="filings.application",
                    ),
                ),
                (
                    "license",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="flags",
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
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="flags",
                        to="revalidation.run",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Fault",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("message", models.TextField()),
                (
                    "application",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="filings.application",
                    ),
                ),
                (
                    "license",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="register.license",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="faults",
                        to="revalidation.run",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("stations", models.PositiveIntegerField()),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("claimed_at", models.DateTimeField(db_index=True, null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "filings",
                    models.JSONField(help_text="The count of stations, by application or license."),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="chunks",
                        to="revalidation.run",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("holder", models.TextField()),
                ("station", models.TextField()),
                ("transmitter", models.PositiveSmallIntegerField(null=True)),
                ("rule", models.CharField(max_length=40)),
                (
                    "before",
                    models.CharField(
                        choices=[
                            ("fail", "Fail"),
                            ("review", "Review"),
                            ("pass", "Pass"),
                            ("not_applicable", "Not applicable"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "after",
                    models.CharField(
                        choices=[
                            ("fail", "Fail"),
                            ("review", "Review"),
                            ("pass", "Pass"),
                            ("not_applicable", "Not applicable"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "is_new_failure",
                    models.BooleanField(help_text="It fails now, with no waiver request."),
                ),
                ("message", models.TextField()),
                ("remedy", models.TextField(blank=True)),
                (
                    "application",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="filings.application",
                    ),
                ),
                (
                    "license",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="register.license",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="revalidation.run",
                    ),
                ),
            ],
            options={
                "ordering": ["-is_new_failure", "id"],
            },
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(
                condition=models.Q(("is_full", True)), fields=["id"], name="full_runs"
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                condition=models.Q(("occasion", ""), _negated=True),
                fields=("occasion",),
                name="one_run_an_occasion",
            ),
        ),
        migrations.AddConstraint(
            model_name="flag",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("application__isnull", True), ("license__isnull", True), _connector="XOR"
                ),
                name="flag_is_on_one_filing",
            ),
        ),
        migrations.AddConstraint(
            model_name="flag",
            constraint=models.UniqueConstraint(
                models.F("supplement"),
                models.F("rule"),
                models.F("station"),
                django.db.models.functions.comparison.Coalesce("transmitter", -1),
                condition=models.Q(("cleared_at", None)),
                name="one_open_flag_a_failure",
            ),
        ),
        migrations.AddIndex(
            model_name="chunk",
            index=models.Index(
                condition=models.Q(("finished_at", None)),
                fields=["number", "run"],
                name="chunks_due",
            ),
        ),
    ]
