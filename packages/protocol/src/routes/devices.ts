import * as z from "zod";
import { EVERYONE, INSTRUCTORS, type Route } from "../route.ts";
import { deviceCodeSchema, deviceRequestSchema, deviceSchema } from "../schemas/devices.ts";
import { doneSchema, lineSchema, loginSchema } from "../schemas/values.ts";

const deviceRequestRouteFields = { roles: EVERYONE, params: z.object({ code: lineSchema(40) }) };

export const deviceRoutes = {
  requestDeviceCode: {
    summary:
      "Start signing in a device, such as the command-line tool. Returns a code for a signed-in user to approve",
    method: "POST",
    path: "/device-requests",
    roles: "public",
    body: z.object({ name: lineSchema(100).min(1) }),
    creates: true,
    response: deviceCodeSchema,
  },
  collectDeviceToken: {
    summary:
      "Exchange a request's secret for a token, once. The token is null until the request is approved",
    method: "POST",
    path: "/device-tokens",
    roles: "public",
    body: z.object({ secret: lineSchema(1000) }),
    response: z.object({ token: z.string().nullable() }),
  },
  getDeviceRequest: {
    summary: "The device that is waiting for this code to be approved",
    method: "GET",
    path: "/device-requests/:code",
    ...deviceRequestRouteFields,
    response: deviceRequestSchema,
  },
  approveDevice: {
    summary: "Let the device act as the caller",
    method: "POST",
    path: "/device-requests/:code/approval",
    ...deviceRequestRouteFields,
    response: doneSchema,
  },
  refuseDevice: {
    summary: "Deny the device's sign-in request",
    method: "DELETE",
    path: "/device-requests/:code",
    ...deviceRequestRouteFields,
    response: doneSchema,
  },
  listDevices: {
    summary: "A person's devices, oldest first",
    method: "GET",
    path: "/people/:login/devices",
    roles: INSTRUCTORS,
    rolesForSelf: EVERYONE,
    params: z.object({ login: loginSchema }),
    response: z.object({ devices: z.array(deviceSchema) }),
  },
  revokeDevice: {
    summary: "Revoke a device's token",
    method: "DELETE",
    path: "/people/:login/devices/:id",
    roles: INSTRUCTORS,
    rolesForSelf: EVERYONE,
    params: z.object({ login: loginSchema, id: lineSchema(64) }),
    response: doneSchema,
  },
} as const satisfies Record<string, Route>;
