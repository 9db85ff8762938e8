import * as z from "zod";
import { instantSchema } from "./values.ts";

/** A machine on which `umix login` was approved. It has a token of its own. */
export const deviceSchema = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: instantSchema,
  /** True if this device made the request. */
  current: z.boolean(),
});
export type Device = z.infer<typeof deviceSchema>;

/** The response that `umix login` gets when it begins a login. */
export const deviceCodeSchema = z.object({
  /** `umix login` keeps this secret, and exchanges it for a token once the login is approved. */
  secret: z.string(),
  /** The person types the code into the approval page. */
  code: z.string(),
  /**
   * The approval page's URL. It is null if the server does not know its public address, and the
   * page is then `/device` on the server.
   */
  url: z.string().nullable(),
  expiresAt: instantSchema,
  pollSeconds: z.number().positive(),
});
export type DeviceCode = z.infer<typeof deviceCodeSchema>;

/** What the person is shown before approving. The device chose its own name. */
export const deviceRequestSchema = z.object({
  code: z.string(),
  name: z.string(),
  /** The IP address from which the login was requested. */
  address: z.string(),
});
export type DeviceRequest = z.infer<typeof deviceRequestSchema>;
