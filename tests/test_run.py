"""run.py's install, with the real pip and a folder of made-up packages in place of the network."""

import importlib.util
import os
import platform
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not importlib.util.find_spec("pip"), reason="needs pip")


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs for a project that pins made_up 2 and allows 1 and 2. Returns what it installed."""
    spec = importlib.util.spec_from_file_location("run", Path(__file__).parents[1] / "run.py")
    run = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(run)
    run.ROOT = tmp_path
    (tmp_path / "pyproject.toml").write_text('[project]\ndependencies = ["made_up>=1,<3"]')
    (tmp_path / "run.txt").write_text("made_up==2")
    (tmp_path / "test.txt").write_text("-r run.txt\nmade_up_tool==2")
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    monkeypatch.setenv("PIP_TARGET", str(tmp_path / "installed"))

    def install(group):
        run.install_packages([sys.executable, "-m", "pip"], tmp_path / f"{group}.txt")
        return {path.stem for path in (tmp_path / "installed").glob("*.dist-info")}

    return install


def add_wheel(folder, name, version, system="any"):
    about = f"{name}-{version}.dist-info"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-{system}.whl", "w") as wheel:
        metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        wheel.writestr(f"{about}/METADATA", metadata)
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{about}/RECORD", "")


def test_the_pinned_version_is_installed_where_it_has_a_wheel(install, tmp_path, capfd):
    add_wheel(tmp_path, "made_up", "2")
    add_wheel(tmp_path, "made_up", "2.5")
    assert install("run") == {"made_up-2"}
    assert "pinned" not in capfd.readouterr().err


def test_otherwise_an_allowed_version_is_installed_and_it_says_so(install, tmp_path, capfd):
    add_wheel(tmp_path, "made_up", "1")
    add_wheel(tmp_path, "made_up", "2", system="another_system")
    add_wheel(tmp_path, "made_up", "3")
    add_wheel(tmp_path, "made_up_tool", "1")
    assert install("test") == {"made_up-1", "made_up_tool-1"}
    assert f"may not be built for Python {platform.python_version()}" in capfd.readouterr().err


def test_with_only_source_code_it_builds_nothing_and_says_what_to_do(install, tmp_path):
    source, trace = tmp_path / "source", tmp_path / "was-built"
    source.mkdir()
    (source / "builder.py").write_text(f"open({str(trace)!r}, 'w').close()")
    (source / "pyproject.toml").write_text(
        '[build-system]\nrequires = []\nbuild-backend = "builder"\nbackend-path = ["."]'
    )
    with tarfile.open(tmp_path / "made_up-2.tar.gz", "w:gz") as archive:
        archive.add(source, "made_up-2")
    with pytest.raises(SystemExit, match=f"not built for Python {platform.python_version()}"):
        install("run")
    assert not trace.exists()
