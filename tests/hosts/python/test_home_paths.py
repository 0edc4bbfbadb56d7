"""Paths in the home of a program's author."""

import os

import pytest

HOME = "/home/lcdsim-absent"


def test_files_in_the_authors_home(run, tmp_path):
    (tmp_path / "fonts").mkdir()
    (tmp_path / "fonts/small.py").write_text("WIDTH = 5")
    result = run("""
        import os, sys
        home = "/home/lcdsim-absent/project"
        sys.path.append(home + "/fonts")
        import small
        with open(home + "/fonts/small.py", "a") as file: file.write("0")
        os.chdir(home + "/fonts")
        print(small.WIDTH, open(home + "/fonts/small.py").read(), open("small.py").read(),
              os.path.exists(home + "/lcd.py"), os.path.exists(home + "/other.py"))
        """)
    assert result.out.startswith("5 WIDTH = 50 WIDTH = 5 True False"), result.err
    assert "the project's own fonts/small.py was taken" in " ".join(result.out.split())


@pytest.mark.parametrize("detect", [False, True])
@pytest.mark.parametrize("source, output", [
    ("os.remove(state); print(os.path.exists(state), os.listdir(app + '/data'))", "False []"),
    ("try: os.remove(app + '/none')\nexcept FileNotFoundError: print('missing')", "missing"),
    ("try: os.rename(app + '/none', state)\nexcept FileNotFoundError: print(open(state).read())", "old"),
    ("with open(state + '.tmp', 'w') as file: file.write('new'); os.replace(state + '.tmp', state)\n"
     "print(open(state).read(), os.listdir(app + '/data'))", "new ['state.txt']"),
    ("before = len(os.listdir('/proc/self/fd'))\n"
     "for _ in range(50): open(state + '.tmp', 'w').close(); os.replace(state + '.tmp', state)\n"
     "print(len(os.listdir('/proc/self/fd')) - before)", "1"),
    ("os.makedirs(app + '/logs'); os.chdir(app + '/logs'); Path('a').touch(); print(os.listdir(app + '/logs'))",
     "['a']"),
    ("os.makedirs(app + '/logs'); os.chdir(app); print(os.listdir('data'))", "['state.txt']"),
    ("Path(app, 'a').mkdir(); os.rmdir(app + '/a'); print(os.path.isdir(app + '/a'))", "False"),
    ("shutil.rmtree(app + '/data'); print(os.path.exists(state))", "False"),
    ("os.rename(app + '/data', app + '/b'); print(open(app + '/b/state.txt').read(), os.path.exists(state))",
     "old False"),
    ("shutil.copy2(state, app + '/c'); print(open(app + '/c').read(), os.access(app + '/c', os.R_OK))", "old True"),
    ("Path('d').write_text('new'); os.replace('d', state); print(open(state).read(), os.path.exists('d'))",
     "new False"),
    ("os.rename(state, 'e'); print(open('e').read(), os.path.exists(state))", "old False"),
    ("os.rename('data/state.txt', app + '/f'); print(open(app + '/f').read(), os.listdir('data'))", "old []"),
    ("shutil.move('data', app + '/g'); print(os.listdir(app + '/g'), os.path.exists('data'))", "['state.txt'] False"),
    ("os.chdir(app); os.truncate('data/state.txt', 1); print(open('data/state.txt').read())", "o"),
    ("try: open(app + '/none', 'r+')\nexcept FileNotFoundError: print('missing')", "missing"),
    ("try: open(state, 'x')\nexcept FileExistsError: print(open(state).read())", "old"),
    ("os.chdir(app); os.remove('data/state.txt'); print(os.listdir('data'))", "[]")])
def test_changes_stay_in_memory(run, tmp_path, source, output, detect):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/state.txt").write_text("old")
    result = run(f"import os, shutil\nfrom pathlib import Path\napp = '{HOME}/app'\nstate = app + '/data/state.txt'\n"
                 f"{source}\nimport lcd\nlcd.show('done')", detect=detect)
    assert (result.out.partition("\n")[0], result.rows[0]) == (output, "done"), result.err
    assert [(each.name, each.read_text()) for each in (tmp_path / "data").iterdir()] == [("state.txt", "old")]
    assert not os.path.exists(HOME)


def test_other_paths_are_changed_as_usual(run, tmp_path):
    (tmp_path / "old/inner").mkdir(parents=True)
    run("import os, shutil\nshutil.rmtree('old'); os.mkdir('a'); os.rename('a', 'b')")
    assert [(tmp_path / name).exists() for name in ("old", "a", "b")] == [False, False, True]
