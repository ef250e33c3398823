"""Drives a headless Chromium through the DevTools protocol, over a pair of pipes."""
import base64
import json
import os
import select
import shutil
import subprocess

SECONDS = 60
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe"]
SHIFT = 8
NATIVE_KEYS = {"Tab": {"windowsVirtualKeyCode": 9},  # the browser itself acts on these
               "Enter": {"windowsVirtualKeyCode": 13, "text": "\r"},
               " ": {"windowsVirtualKeyCode": 32, "text": " "}}


class Browser:
    """One tab. `errors` collects uncaught exceptions and complaints, and `requests` every URL."""

    def __init__(self, folder):
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        assert chromium, "chromium is not on PATH"
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(  # Chromium expects the pipes at descriptors 3 and 4
            ["/bin/sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", chromium,
             *FLAGS, *as_root, f"--user-data-dir={folder}", "about:blank"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.received, self.calls, self.session = b"", 0, {}
        self.errors, self.requests, self.loaded = [], [], False
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.emulate()

    def emulate(self, width=1280, height=720, theme="light"):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setEmulatedMedia", features=[
            {"name": "prefers-color-scheme", "value": theme},
            {"name": "prefers-reduced-motion", "value": "reduce"}])

    def close(self):
        """Chromium ends when its pipe does."""
        with self.process:
            self.process.stdin.close()
            try:
                self.process.wait(SECONDS)
            finally:
                self.process.kill()

    def receive(self):
        while b"\0" not in self.received:
            assert select.select([self.process.stdout], [], [], SECONDS)[0], "Chromium is silent"
            data = self.process.stdout.read(1 << 20)
            assert data, "Chromium has ended"
            self.received += data
        text, _, self.received = self.received.partition(b"\0")
        message = json.loads(text)
        if message.get("method") in ("Runtime.exceptionThrown", "Log.entryAdded"):
            self.errors.append(message["params"])
        elif message.get("method") == "Network.requestWillBeSent":
            self.requests.append(message["params"]["request"]["url"])
        self.loaded |= message.get("method") == "Page.loadEventFired"
        return message

    def call(self, method, **params):
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.calls:
            pass
        assert "error" not in message, message
        return message["result"]

    def open(self, path, fragment=""):
        self.go("about:blank")  # or a change of fragment alone would load nothing
        self.go(path.as_uri() + fragment)

    def go(self, url):
        self.evaluate("0")  # so that no news of the last page is still to come
        self.errors, self.requests, self.loaded = [], [], False
        self.call("Page.navigate", url=url)
        while not self.loaded:
            self.receive()

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True,
                           awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def text(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)})?.textContent")

    def press(self, key, modifiers=0):
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, modifiers=modifiers,
                      **NATIVE_KEYS.get(key, {}))

    def click(self, selector, across=0.5):
        box = self.evaluate(
            f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1,
                      x=box["x"] + across * box["width"], y=box["y"] + box["height"] / 2)

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
