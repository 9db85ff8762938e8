import * as z from "zod";
import { EVERYONE, INSTRUCTORS, type Route } from "../route.ts";
import { deviceCodeSchema, deviceRequestSchema, deviceSchema } from "../schemas/devices.ts";
import { doneSchema, lineSchema, loginSchema } from "../schemas/values.ts";

const ofRequest = { roles: EVERYONE, params: z.object({ code: lineSchema(40) }) };

export const deviceRoutes = {
  requestDeviceCode: {
    summary: "Ask for a code, which someone who is signed in can approve",
    method: "POST",
    path: "/device-requests",
    roles: "public",
    body: z.object({ name: lineSchema(100).min(1) }),
    creates: true,
    response: deviceCodeSchema,
  },
  collectDeviceToken: {
    summary:
      "Exchange a request's secret for a token, once. The token is null until it is approved",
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
    ...ofRequest,
    response: deviceRequestSchema,
  },
  approveDevice: {
    summary: "Let the device act as the caller",
    method: "POST",
    path: "/device-requests/:code/approval",
    ...ofRequest,
    response: doneSchema,
  },
  refuseDevice: {
    summary: "Refuse the device's login",
    method: "DELETE",
    path: "/device-requests/:code",
    ...ofRequest,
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
    summary: "End a device's token",
    method: "DELETE",
    path: "/people/:login/devices/:id",
    roles: INSTRUCTORS,
    rolesForSelf: EVERYONE,
    params: z.object({ login: loginSchema, id: lineSchema(64) }),
    response: doneSchema,
  },
} as const satisfies Record<string, Route>;
