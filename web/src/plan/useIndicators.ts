import { api, body, byId } from "../api/client";
import type { Plan } from "../api/types";
import { useLoad } from "../ui/hooks";

export function useIndicators({ id }: Plan) {
  return useLoad([id], ({ signal }) => body(api.GET("/v1/runs/{id}/indicators", byId(id, signal))));
}
