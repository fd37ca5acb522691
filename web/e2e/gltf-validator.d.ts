declare module "gltf-validator" {
  interface Report {
    issues: { messages: unknown[] };
    info: { totalTriangleCount: number };
  }
  export function validateBytes(data: Uint8Array): Promise<Report>;
}
