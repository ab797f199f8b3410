"""A headless Chromium that can reach only loopback."""

import os
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service


def open_chromium(downloads: Path, width: int, height: int) -> Any:
    driver: Any = webdriver
    options = driver.ChromeOptions()
    options.binary_location = '/usr/bin/chromium-headless-shell'
    for flag in ('--headless', '--disable-gpu', '--disable-dev-shm-usage', '--force-color-profile=srgb',
                 '--disable-background-networking', '--disable-component-update', '--no-proxy-server',
                 '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'):
        options.add_argument(flag)
    # Chromium does not start as root otherwise.
    if os.geteuid() == 0:
        options.add_argument('--no-sandbox')
    options.set_capability('goog:loggingPrefs', {'browser': 'SEVERE'})
    page = driver.Chrome(service=Service('/usr/bin/chromedriver'), options=options)
    page.execute_cdp_cmd('Emulation.setDeviceMetricsOverride',
                         {'width': width, 'height': height, 'deviceScaleFactor': 1, 'mobile': False})
    page.execute_cdp_cmd('Browser.setDownloadBehavior', {'behavior': 'allow', 'downloadPath': str(downloads)})
    return page
