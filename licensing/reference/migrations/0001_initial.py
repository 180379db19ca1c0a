from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Dataset",
            fields=[
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("airports", "Airports"),
                            ("terrain", "Terrain"),
                            ("counties", "Counties"),
                            ("canada_border", "Canada Border"),
                            ("mexico_border", "Mexico Border"),
                        ],
                        max_length=20,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("digest", models.CharField(max_length=16)),
                ("summary", models.CharField(max_length=200)),
                ("effective_date", models.DateField(blank=True, null=True)),
                ("loaded_at", models.DateTimeField(auto_now=True)),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="TileRequest",
            fields=[
                ("tile", models.CharField(max_length=7, primary_key=True, serialize=False)),
                ("requested_at", models.DateTimeField()),
                ("error", models.TextField(blank=True)),
            ],
        ),
    ]
