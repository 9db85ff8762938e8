/** What can be checked without a Docker engine. faults.long.test.ts runs the same arrangement. */
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { installedPath } from "#installation";
import { readConfiguration } from "../../apps/cli/src/commands/service/configuration.ts";

const text = readFileSync(installedPath("docker-compose.yml"), "utf8");
const { services, networks } = parse(text, { merge: true });

it.each(Object.keys(services))("%s is not root, is read-only and has a health check", (name) => {
  expect(services[name]).toMatchObject({
    user: expect.not.stringMatching(/^(root|0)\b/),
    read_only: true,
    cap_drop: ["ALL"],
    healthcheck: { test: expect.any(Array) },
  });
});

it("gives workers no route out and no instructor's token, and publishes only the API", () => {
  expect(services.worker.networks.map((name) => networks[name].internal)).toEqual([true]);
  expect(services.worker.environment).not.toHaveProperty("UMIX_ADMIN_TOKEN");
  expect(Object.keys(services).filter((name) => services[name].ports)).toEqual(["api"]);
});

it("gives the host no address on the workers' network", () => {
  expect(networks.inside.driver_opts["com.docker.network.bridge.inhibit_ipv4"]).toBe("true");
});

it("has no default for any secret", () => {
  const uses = [...text.matchAll(/\$\{\w*(?:PASSWORD|TOKEN)(..)/g)].map(([, operator]) => operator);
  expect(new Set(uses)).toEqual(new Set([":?"]));
});

it.each(["api", "worker"])("sets only variables that %s knows, to values that it takes", (name) => {
  const passedOn = { UMIX_OIDC_SCOPES: "openid", UMIX_OIDC_CLIENT_AUTH: "client_secret_post" };
  const fill = (value) =>
    value.replace(/\$\{\w+:\?.*?\}/, "0123abcd").replace(/\$\{\w+:-\}/, "::1");
  const entries = Object.entries(services[name].environment).map(([key, value]) => [
    key,
    value === null ? (passedOn[key] ?? "https://example.edu") : fill(value),
  ]);
  const environment = Object.fromEntries(entries);
  expect(Object.keys(readConfiguration(environment)).sort()).toEqual(
    Object.keys(environment).sort(),
  );
});
