"""Which browsers the test command installs."""

from support.programs import QUICK_CHROMIUM, debian_browsers_to_install


def test_no_browser_is_installed_when_chromium_is_given(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("PCPWIDGET_FIREFOX", raising=False)
    monkeypatch.delenv("PCPWIDGET_CHROMIUM", raising=False)
    assert debian_browsers_to_install() == [[QUICK_CHROMIUM, "fonts-inter"], ["firefox-esr"]]
    monkeypatch.setenv("PCPWIDGET_CHROMIUM", str(tmp_path / "chromium"))
    assert debian_browsers_to_install() == []
