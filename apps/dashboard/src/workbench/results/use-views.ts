import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import type * as views from "./views.ts";

/**
 * Loads the components in views.ts. A query is used in place of React's `lazy`, because `lazy`
 * throws if the import fails, which would unmount the editor.
 */
export function useLazyViews(enabled: boolean = true): UseQueryResult<typeof views> {
  return useQuery({
    queryKey: ["workbench views"],
    queryFn: () => import("./views.ts"),
    enabled,
    staleTime: "static",
    structuralSharing: false,
  });
}
