"""`-c` and `--save-configuration`."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest
from lxml import etree

from sumo_busband.cli.commands import COMMANDS
from sumo_busband.cli.configuration import read_options


def options(command, *words):
    return SimpleNamespace(**read_options(COMMANDS[command], words))


def test_saved_options_give_the_same_plan_from_another_folder(busband, corridor_config, tmp_path, monkeypatch):
    words = [
        corridor_config,
        "--model",
        "m1",
        "--cycle",
        "80:84",
        "--lock",
        "S1",
        "-e",
        "0:08:00",
        "-o",
        "plan.add.xml",
    ]
    Path("saved").mkdir()
    assert busband(*words, "--save-configuration", "saved/options.xml").status == 0
    assert not Path("plan.add.xml").exists()
    busband(*words)
    direct = Path("plan.add.xml").read_bytes()
    Path("plan.add.xml").unlink()

    monkeypatch.chdir(tmp_path / "saved")
    assert busband("-c", "options.xml").status == 0
    assert (tmp_path / "plan.add.xml").read_bytes() == direct
    assert etree.parse("options.xml").find("model/cycle").get("value") == "80:84"


def test_the_command_line_wins_over_the_file(tmp_path):
    path = tmp_path / "options.xml"
    path.write_text(
        '<configuration><input><n v="a.net.xml"/><route-files value="a.rou.xml, b.rou.xml"/></input>'
        '<model value="m1"/><lock value="S1"/><retime value="true"/><validate value="False"/></configuration>'
    )
    args = options("plan", "--model=m2", "-c", str(path), "--lock", "S2", "--lock", "S3")
    assert (args.model, args.lock, args.retime, args.validate) == ("m2", ("S2", "S3"), True, False)
    assert [args.net_file, *args.route_files] == [tmp_path / name for name in ("a.net.xml", "a.rou.xml", "b.rou.xml")]


def test_the_plans_and_seeds_of_validate_survive_saving(busband):
    busband("validate", "city.sumocfg", "a.xml,b.xml", "--seeds", "1-3", "c.xml", "-C", "options.xml")
    args = options("validate", "-c", "options.xml")
    assert (args.plans, args.seeds) == (((Path("a.xml"), Path("b.xml")), (Path("c.xml"),)), (1, 2, 3))


def test_a_sumo_configuration_after_c_is_the_scenario(busband, corridor_config):
    assert busband("-c", corridor_config, "--model", "m1", "--json", "plan.json").status == 0
    assert len(json.loads(Path("plan.json").read_bytes())["signals"]) == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editor_may_save_the_file_its_own_way(tmp_path, encoding):
    path = tmp_path / "options.xml"
    path.write_bytes('<configuration>\r\n<lines value="Süd"/>\r\n</configuration>\r\n'.encode(encoding))
    assert options("plan", "-c", str(path)).lines == ("Süd",)


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ('<modle value="m1"/>', "nearest is 'model'"),
        ('<model value="m11"/>', "nearest is 'm1'"),
        ('<retime value="maybe"/>', "neither true nor false"),
        ('<time-limit value="soon"/>', "not a time"),
        ('<cycle vlaue="90"/>', "no value"),
    ],
)
def test_a_fault_in_the_file_is_named_with_its_line(busband, line, hint):
    Path("options.xml").write_text(f"<configuration>\n{line}\n</configuration>")
    status, _, err = busband("-c", "options.xml")
    assert status == 2
    assert err.startswith("error: options.xml:2: ")
    assert hint in err
