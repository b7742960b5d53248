"""A seven-parameter fit to three weeks of minutes, on `direct` and through the Python FMUs."""

import tempfile
from pathlib import Path

import sunbench
from peer import print_machine, timed, verdict
from sunbench_profiles.dst import RULES


def main() -> None:
    """Print the times. The fit through the FMUs takes some minutes."""
    print_machine()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rules = RULES.read_text(encoding="utf-8").replace("_days = 3", "_days = 6")
        (folder / "rules.toml").write_text(rules, encoding="utf-8")
        logs = sunbench.dst_virtual("task54", out=folder, rules=folder / "rules.toml")[:-1]
        rows = sum(len(log.read_text(encoding="utf-8").splitlines()) - 2 for log in logs)
        print(f"{rows} rows, or {rows / 1440:.1f} days of minutes\n")

        def seconds(engine: str, starts: int) -> float:
            def fit() -> None:
                found = sunbench.fit(
                    folder / "fit.toml", engine=engine, overrides={"starts": starts}
                )
                print(engine, *(f"{each['value']:.4g}" for each in found["parameters"].values()))

            return timed(fit)()

        whole = seconds("direct", 4)
        before, coupled, after = (seconds(each, 1) for each in ("direct", "fmu", "direct"))
    ratio = 2 * coupled / (before + after)
    verdict("direct, with four starts and reading the logs", whole, "s", "under 60", whole < 60)
    verdict(
        "direct against the Python FMUs, one start each", ratio, "times as fast", "30", ratio >= 30
    )


if __name__ == "__main__":
    main()
