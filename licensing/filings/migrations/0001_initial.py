import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("unused_since", models.DateTimeField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Station",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField(default=0)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("name", models.CharField(max_length=100)),
                ("station_class", models.CharField(blank=True, max_length=30)),
                ("claims_exemption", models.BooleanField(blank=True, default=False)),
                ("temporary", models.BooleanField(blank=True, default=False)),
                ("accepts_interference", models.BooleanField(blank=True, default=False)),
                ("subscribers_served", models.PositiveIntegerField(blank=True, null=True)),
                ("city", models.CharField(blank=True, max_length=100)),
                ("county", models.CharField(blank=True, max_length=100)),
                ("state", models.CharField(blank=True, max_length=2)),
                ("typed_latitude", models.FloatField(blank=True, null=True)),
                ("typed_longitude", models.FloatField(blank=True, null=True)),
                ("datum", models.CharField(blank=True, default="NAD83", max_length=5)),
                (
                    "latitude",
                    models.FloatField(
                        blank=True, editable=False, null=True, verbose_name="latitude (NAD83)"
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        blank=True, editable=False, null=True, verbose_name="longitude (NAD83)"
                    ),
                ),
                ("elevation_m", models.FloatField(blank=True, null=True)),
                ("market_boundary_km", models.FloatField(blank=True, null=True)),
                ("border_km", models.FloatField(blank=True, null=True)),
                ("height_m", models.FloatField(blank=True, null=True)),
                ("building_height_m", models.FloatField(blank=True, null=True)),
                ("raises_antenna_structure", models.BooleanField(blank=True, default=False)),
                ("on_aerodrome", models.BooleanField(blank=True, default=False)),
                ("shielded", models.BooleanField(blank=True, default=False)),
                (
                    "faa_notification_required",
                    models.BooleanField(blank=True, default=None, null=True),
                ),
                ("asr_number", models.CharField(blank=True, max_length=7)),
                ("tip_height_m", models.FloatField(blank=True, null=True)),
                ("center_height_m", models.FloatField(blank=True, null=True)),
                ("haat_m", models.FloatField(blank=True, null=True)),
                ("radial_haat_m", models.JSONField(blank=True, null=True)),
                ("gain_dbd", models.FloatField(blank=True, null=True)),
                ("beamwidth_deg", models.FloatField(blank=True, null=True)),
                ("azimuth_deg", models.FloatField(blank=True, null=True)),
                ("polarization", models.CharField(blank=True, max_length=30)),
                ("pattern", models.JSONField(blank=True, null=True)),
                ("water_radials", models.JSONField(blank=True, null=True)),
                ("make", models.CharField(blank=True, max_length=100)),
                ("model", models.CharField(blank=True, max_length=100)),
                ("computed", models.JSONField(blank=True, default=dict, editable=False)),
            ],
            options={
                "ordering": ["position", "id"],
            },
        ),
        migrations.CreateModel(
            name="Application",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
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
                        blank=True, null=True, unique=True, verbose_name="FCC system identifier"
                    ),
                ),
                (
                    "service",
                    models.CharField(
                        choices=[
                            ("CR", "Conventional rural radiotelephone"),
                            ("CB", "Basic exchange telephone radio system (BETRS)"),
                            ("CD", "Paging and radiotelephone"),
                        ],
                        max_length=2,
                    ),
                ),
                ("purpose", models.CharField(default="NE", max_length=2)),
                ("call_sign", models.CharField(blank=True, db_index=True, max_length=10)),
                ("file_number", models.CharField(blank=True, max_length=14, null=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("pending", "Pending"),
                            ("returned", "Returned"),
                            ("granted", "Granted"),
                            ("dismissed", "Dismissed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("filed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "created_at",
                    models.DateTimeField(db_index=True, default=django.utils.timezone.now),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organization",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="applications",
                        to="accounts.organization",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CentralOfficeStation",
            fields=[],
            options={
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("filings.station",),
        ),
        migrations.CreateModel(
            name="InterofficeStation",
            fields=[],
            options={
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("filings.station",),
        ),
        migrations.CreateModel(
            name="SubscriberStation",
            fields=[],
            options={
                "proxy": True,
                "indexes": [],
                "constraints": [],
            },
            bases=("filings.station",),
        ),
        migrations.CreateModel(
            name="Supplement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("frozen_at", models.DateTimeField(blank=True, null=True)),
                ("signer_name", models.CharField(blank=True, max_length=200)),
                ("signer_title", models.CharField(blank=True, max_length=200)),
                ("service", models.CharField(max_length=2)),
                ("applicant_name", models.CharField(blank=True, max_length=200)),
                ("applicant_frn", models.CharField(blank=True, db_index=True, max_length=10)),
                ("applicant_kind", models.CharField(blank=True, max_length=30)),
                ("statement", models.TextField(blank=True)),
                ("constructed_on", models.DateField(blank=True, null=True)),
                ("extension_until", models.DateField(blank=True, null=True)),
                ("ownership_change", models.BooleanField(blank=True, default=False)),
                ("environmental_effect", models.BooleanField(blank=True, default=False)),
                (
                    "application",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="supplements",
                        to="filings.application",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="station",
            name="supplement",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="stations",
                to="filings.supplement",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="draft",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="draft_of",
                to="filings.supplement",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="submitted",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="submitted_of",
                to="filings.supplement",
            ),
        ),
        migrations.CreateModel(
            name="Transmitter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "frequency_mhz",
                    models.DecimalField(blank=True, decimal_places=6, max_digits=12, null=True),
                ),
                ("erp_w", models.FloatField(blank=True, null=True)),
                ("radial_erp_w", models.JSONField(blank=True, null=True)),
                ("emission", models.CharField(blank=True, max_length=20)),
                ("mobile", models.BooleanField(blank=True, default=False)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="transmitters",
                        to="filings.station",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Waiver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("rule", models.CharField(max_length=40)),
                ("reason", models.TextField()),
                (
                    "station",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="waivers",
                        to="filings.station",
                    ),
                ),
                (
                    "supplement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="waivers",
                        to="filings.supplement",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("target", models.CharField(db_index=True, max_length=100)),
                (
                    "station",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="filings.station",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("station", "target"), name="one_link_a_target"),
                    models.CheckConstraint(
                        condition=models.Q(("target", ""), _negated=True), name="link_has_a_target"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Exhibit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                ("text", models.TextField(blank=True)),
                ("date", models.DateField(blank=True, null=True)),
                ("file_name", models.CharField(blank=True, editable=False, max_length=200)),
                ("file_sha256", models.CharField(blank=True, editable=False, max_length=64)),
                ("file", models.FileField(blank=True, editable=False, upload_to="")),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="exhibits",
                        to="filings.station",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("file", ""), _negated=True),
                        fields=["file_sha256"],
                        name="exhibit_by_digest",
                    )
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "kind__in",
                                [
                                    "landline_impracticable",
                                    "interference",
                                    "interconnection",
                                    "alternatives_infeasible",
                                    "central_office_infeasible",
                                    "blocking_probability",
                                    "why_not_betrs",
                                    "encompassed_contour",
                                    "interference_consent",
                                    "quiet_zone_notice",
                                    "polar_plot",
                                    "other",
                                ],
                            )
                        ),
                        name="known_exhibit_kind",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="DeclaredAerodrome",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=100)),
                ("kind", models.CharField(blank=True, default="airport", max_length=30)),
                ("distance_m", models.FloatField(blank=True, null=True)),
                ("elevation_m", models.FloatField(blank=True, null=True)),
                ("longest_runway_m", models.FloatField(blank=True, null=True)),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="aerodromes",
                        to="filings.station",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("kind__in", ["airport", "heliport"])),
                        name="known_aerodrome_kind",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("distance_m__gte", 0), ("longest_runway_m__gte", 0)),
                        name="aerodrome_lengths",
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="supplement",
            constraint=models.UniqueConstraint(
                fields=("application", "version"), name="one_of_each_version"
            ),
        ),
        migrations.AddIndex(
            model_name="station",
            index=models.Index(
                fields=["supplement", "station_class"], name="station_class_in_filing"
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.UniqueConstraint(
                fields=("supplement", "name"), name="one_station_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(("name", ""), _negated=True), name="station_has_a_name"
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "station_class__in",
                        ["", "central_office", "interoffice", "subscriber", "relay", "base"],
                    )
                ),
                name="known_station_class",
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(("datum__in", ["NAD83", "WGS84", "NAD27"])), name="known_datum"
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("latitude__range", (-90, 90)), ("longitude__range", (-180, 180))
                ),
                name="position_on_earth",
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("building_height_m__gte", 0),
                    ("center_height_m__gte", 0),
                    ("height_m__gte", 0),
                    ("tip_height_m__gte", 0),
                ),
                name="heights_above_ground",
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(("building_height_m__lte", models.F("height_m"))),
                name="building_under_its_top",
            ),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(fields=["status", "filed_at"], name="application_queue"),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(fields=["file_number"], name="application_file_number"),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.UniqueConstraint(
                condition=models.Q(("source", "local")),
                fields=("file_number",),
                name="one_case_a_file_number",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "status__in",
                        [
                            "draft",
                            "submitted",
                            "pending",
                            "returned",
                            "granted",
                            "dismissed",
                            "withdrawn",
                        ],
                    )
                ),
                name="known_status",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("source", "fcc"),
                    models.Q(
                        ("organization__isnull", False),
                        (
                            "purpose__in",
                            ["NE", "MD", "AM", "RO", "RM", "AU", "CA", "WD", "NT", "EX"],
                        ),
                        ("service__in", ["CR", "CB", "CD"]),
                        ("source", "local"),
                    ),
                    _connector="OR",
                ),
                name="local_application_is_whole",
            ),
        ),
        migrations.AddConstraint(
            model_name="transmitter",
            constraint=models.CheckConstraint(
                condition=models.Q(("frequency_mhz__gt", 0)), name="frequency_above_zero"
            ),
        ),
        migrations.AddConstraint(
            model_name="transmitter",
            constraint=models.CheckConstraint(
                condition=models.Q(("erp_w__gt", 0)), name="erp_above_zero"
            ),
        ),
        migrations.AddConstraint(
            model_name="waiver",
            constraint=models.UniqueConstraint(
                fields=("station", "rule"), name="one_waiver_a_rule"
            ),
        ),
        migrations.AddConstraint(
            model_name="waiver",
            constraint=models.UniqueConstraint(
                condition=models.Q(("station", None)),
                fields=("supplement", "rule"),
                name="one_filing_waiver_a_rule",
            ),
        ),
        migrations.AddConstraint(
            model_name="waiver",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("rule", ""), _negated=True), models.Q(("reason", ""), _negated=True)
                ),
                name="waiver_is_whole",
            ),
        ),
    ]
