import { expect, it, vi } from "vitest";
import {
  campusSignInSettingsOf,
  readConfiguration,
} from "../../../src/commands/service/configuration.ts";

it("takes empty variables for unset, and ignores the line ends of an env file from Windows", () => {
  const environment = { DATABASE_URL: "", REDIS_URL: "redis://cache\r", UMIX_METRICS_PORT: "90\r" };
  expect(readConfiguration(environment)).toEqual({
    REDIS_URL: "redis://cache",
    UMIX_METRICS_PORT: 90,
  });
});

it.each([
  ["DATABASE_URL", "postgresql://umix:p%40ss@[::1]:5433/umix?sslmode=require"],
  ["DATABASE_URL", "postgres://umix@/umix?host=/var/run/postgresql"],
  ["REDIS_URL", "rediss://:secret@cache:6380/2"],
  ["UMIX_TRUST_PROXY", "127.0.0.1, ::1,172.16.0.0/12"],
  ["UMIX_PUBLIC_URL", "https://umix.example.edu"],
  ["UMIX_PUBLIC_URL", "http://[::1]:8080"],
])("accepts %s=%s", (name, value) => {
  expect(readConfiguration({ [name]: value })).toEqual({ [name]: value });
});

it.each([
  ["DATABASE_URL", "mysql://umix@db/umix"],
  ["DATABASE_URL", "postgres://umix:half#secret@db/umix"],
  ["REDIS_URL", "localhost:6379"],
  ["UMIX_ADMIN_TOKEN", "two words"],
  ["UMIX_TRUST_PROXY", "true"],
  ["UMIX_TRUST_PROXY", "10.0.0.0/33"],
  ["UMIX_PUBLIC_URL", "grader.example.edu"],
  ["UMIX_PUBLIC_URL", "http://127.0.0.1.example.edu"],
  ["UMIX_PUBLIC_URL", "https://example.edu/umix"],
  ["UMIX_LOG_LEVEL", "loud"],
  ["UMIX_METRICS_PORT", "70000"],
  ["UMIX_MAX_SOURCE_BYTES", "256k"],
])("refuses %s=%s by name, without repeating the value", (name, value) => {
  const read = () => readConfiguration({ [name]: value });
  expect(read).toThrow(`${name} must `);
  expect(read).not.toThrow(value);
});

it("names every wrong variable at once", () => {
  const environment = { REDIS_URL: "x", UMIX_LEASE_SECONDS: "0" };
  expect(() => readConfiguration(environment)).toThrow(/REDIS_URL.*\nUMIX_LEASE_SECONDS/);
});

it("turns campus sign-in off under Entra ID's issuers for every tenant, and says why", () => {
  const campusAt = (UMIX_OIDC_ISSUER: string) => {
    const warn = vi.fn();
    const settings = {
      UMIX_PUBLIC_URL: "https://umix.example.edu",
      UMIX_OIDC_ISSUER,
      UMIX_OIDC_CLIENT_ID: "umix",
      UMIX_OIDC_CLIENT_SECRET: "secret",
    };
    return {
      isOn: campusSignInSettingsOf(settings, warn) !== undefined,
      warnings: warn.mock.calls.flat(),
    };
  };
  for (const end of ["com/common/v2.0", "com/Organizations/v2.0/", "us/common"]) {
    expect(campusAt(`https://login.microsoftonline.${end}`)).toEqual({
      isOn: false,
      warnings: [expect.stringContaining("a tenant of their own")],
    });
  }
  const on = { isOn: true, warnings: [] };
  expect(campusAt("https://login.microsoftonline.com/0000-1111/v2.0")).toEqual(on);
  expect(campusAt("https://login.example.edu/common")).toEqual(on);
});

it("names what is missing from campus sign-in that is half set up", () => {
  expect(
    campusSignInSettingsOf({ UMIX_PUBLIC_URL: "https://umix.example.edu" }, vi.fn()),
  ).toBeUndefined();
  expect(() =>
    campusSignInSettingsOf(
      { UMIX_OIDC_ISSUER: "https://a.example", UMIX_OIDC_CLIENT_ID: "u" },
      vi.fn(),
    ),
  ).toThrow("needs UMIX_PUBLIC_URL and UMIX_OIDC_CLIENT_SECRET.");
});
