"""Reading a report's HTML."""

import base64
import html
import io
import re

import pandas as pd


def words(page, section=None):
    pattern = f'<section id="{section}".*?>(.*?)</section>' if section else "<body>(.*)</main>"
    text = re.sub("<[^>]*>", "", re.sub("</t[dh]>", " ", re.search(pattern, page, re.S)[1]))
    return " ".join(html.unescape(text).split())


def titles(page):
    return re.findall('<img alt="([^"]*)"', page)


def download(page, name):
    return base64.b64decode(re.search(f'download="{name}" href="[^,]*,([^"]*)"', page)[1])


def numbers(page, name):
    return pd.read_csv(io.BytesIO(download(page, f"{name}.csv")))


def repeating_code(page):
    return html.unescape(re.search('<pre id="repeat">(.*?)</pre>', page, re.S)[1])
