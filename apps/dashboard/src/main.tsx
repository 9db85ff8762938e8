import "./zod-setup.ts";
import "./styles/index.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { RouterProvider } from "@tanstack/react-router";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { router } from "./router.ts";
import { queryClient } from "./server/queries.ts";
import { applySavedTheme } from "./shell/theme.ts";

const root = document.getElementById("root");
if (!root) throw new Error("index.html has no #root.");

applySavedTheme();
createRoot(root).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <RouterProvider router={router} />
    </QueryClientProvider>
  </StrictMode>,
);
