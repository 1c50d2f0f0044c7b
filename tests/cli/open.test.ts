import { mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { DECAY } from "../workers/support.ts";
import { eventually, file, installed, petribook, start } from "./support.ts";

mkdirSync(join(installed, "app"));
writeFileSync(join(installed, "app/index.html"), "the app");
file("secret.txt", "secret");

const { output } = start(["open", file("my #1 modèle.andl", DECAY), "--port", "0", "--no-browser"]);

async function ask(path, options = {}) {
  await eventually(() => output.stdout).toMatch(/\n/);
  const url = new URL(output.stdout);
  const target = { host: url.hostname, port: url.port, path: path ?? url.search.replace("?open=", "/"), ...options };
  const response = await new Promise((resolve, reject) => request(target, resolve).on("error", reject).end());
  return [response.statusCode, await text(response)];
}

test("it serves the app and the named file on loopback", async () => {
  expect(await ask("/?open=x")).toEqual([200, "the app"]);
  expect(await ask()).toEqual([200, DECAY]);
  expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?open=opened\/\S+\n$/);
});

test.each(["/opened/secret.txt", "/../work/secret.txt", "/%2e%2e/package.json", "/opened/", "/%", "//"])(
  "%s is not served",
  async (path) => {
    expect((await ask(path))[0]).toBe(404);
  },
);

test.each([{ host: "other.example" }, { origin: "http://other.example" }, { "sec-fetch-site": "cross-site" }])(
  "another site gets nothing: %j",
  async (headers) => expect((await ask(undefined, { headers }))[0]).toBe(403),
);

test("it accepts no writes", async () => {
  expect((await ask(undefined, { method: "PUT" }))[0]).toBe(405);
});

test("a port in use and an unreadable file are explained", async () => {
  await ask("/");
  const busy = await petribook(`open --no-browser --port ${new URL(output.stdout).port}`);
  expect(busy).toMatchObject({ code: 1, stderr: expect.stringContaining("already in use") });
  expect(await petribook("open secret.txt --no-browser --port 0")).toMatchObject({ code: 1, stdout: "" });
});
