import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import type * as views from "./views.ts";

/** If they cannot be loaded, the query says so, where `lazy` would take the editor off the page. */
export function useViews(isWanted: boolean = true): UseQueryResult<typeof views> {
  return useQuery({
    queryKey: ["workbench views"],
    queryFn: () => import("./views.ts"),
    enabled: isWanted,
    staleTime: "static",
    structuralSharing: false,
  });
}
