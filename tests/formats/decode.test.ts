import { gzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { decodeText } from "../../src/formats/decode.ts";
import { readModel } from "../../src/formats/read.ts";
import { MAX_FILE_BYTES } from "../../src/formats/unpack.ts";
import { bytesOf, problemOf } from "./samples.ts";

const TEXT = "spn [Größe €]\n{\n}\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", bytesOf(`\uFEFF${TEXT}`)],
  ["UTF-16", utf16(`\uFEFF${TEXT}`)],
  ["big-endian UTF-16", utf16(`\uFEFF${TEXT}`).swap16()],
  ["UTF-16 without a mark", utf16(TEXT)],
  ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
  ["CRLF", bytesOf(TEXT.replaceAll("\n", "\r\n"))],
  ["bare CR", bytesOf(TEXT.replaceAll("\n", "\r"))],
  ["gzip", gzipSync(bytesOf(TEXT))],
  ["a zip with model.xml", zipSync({ "picture.png": bytesOf("x"), "model.xml": bytesOf(TEXT) })],
  ["a zip with notes", zipSync({ "NET.ANDL": bytesOf(TEXT), "README.txt": bytesOf("x") })],
  ["a COMBINE archive", zipSync({ "manifest.xml": bytesOf("x"), "net.xml": bytesOf(TEXT) })],
  ["a zip made on a Mac", zipSync({ "a/net.andl": bytesOf(TEXT), "__MACOSX/a/._net.andl": bytesOf("x") })],
])("text saved with %s is the same text", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test("an XML declaration names the encoding of what is not UTF-8", () => {
  const xml = (content) => `<?xml version="1.0" encoding="ISO-8859-7"?><a>${content}</a>`;
  expect(decodeText(Buffer.from(xml("\xe1"), "latin1"))).toBe(xml("α"));
  expect(decodeText(bytesOf(xml("α")))).toBe(xml("α"));
});

test("a guessed encoding is reported, and one stray byte does not spoil a UTF-8 file", () => {
  const legacy = readModel(Buffer.from("spn\n[Größe] {}", "latin1"));
  expect(legacy).toMatchObject({
    net: { name: "Größe" },
    losses: [{ line: 2, message: expect.stringMatching(/Windows-1252/) }],
  });
  const stray = readModel(Buffer.concat([bytesOf("spn [Größe] {} // "), Uint8Array.of(0xe9)]));
  expect(stray).toMatchObject({ net: { name: "Größe" }, losses: [{ message: expect.stringMatching(/stray byte/) }] });
});

test("an archive that unzips beyond the limit is refused", () => {
  const member = gzipSync(new Uint8Array(2 ** 22));
  const bomb = Buffer.concat(Array(MAX_FILE_BYTES / 2 ** 22 + 1).fill(member));
  expect(() => decodeText(bomb)).toThrow(/unzipped file is larger than the limit of 200 MB/);
});

test.each([
  [bytesOf(" \n"), /is empty/],
  [Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0), /not a text file/],
  [zipSync({ a: bytesOf("1"), b: bytesOf("2") }), /holds 2 files and none is model.xml/],
  [zipSync({ a: bytesOf(TEXT) }).slice(0, 40), /archive is damaged/],
  [bytesOf("<workspaceElements/>"), /CPN Tools/],
  [bytesOf("<svg/>"), /root element is <svg>/],
  [bytesOf("<!DOCTYPE html>\n<meta charset=utf-8>"), /a web page.*raw file/],
  [bytesOf("{\\rtf1\\ansi spn}"), /rich text/],
  [bytesOf("version https://git-lfs.github.com/spec/v1"), /git lfs pull/],
  [bytesOf("time,A\n0,1"), /Expected a model in ANDL/],
])("what is no model is refused by its cause (%#)", (bytes, cause) => {
  expect(problemOf(() => readModel(bytes)).message).toMatch(cause);
});

test("the file's name names only a net that has none", () => {
  expect(readModel("spn [] {}", "C:\\models\\My net.v2.XML").net.name).toBe("My net.v2");
  expect(readModel("spn [own] {}", "other.andl").net.name).toBe("own");
});
