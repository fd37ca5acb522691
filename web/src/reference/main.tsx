import { render } from "preact";
import SwaggerUI from "swagger-ui-dist/swagger-ui-es-bundle.js";
import "swagger-ui-dist/swagger-ui.css";
import { root } from "../api/client";
import { apiKey, authorization, keyPrompt } from "../api/key";
import { KeyDialog } from "../ui/KeyDialog";
import "../styles/base.css";
import "../styles/forms.css";
import "../styles/reference.css";

function Bar() {
  return (
    <header class="bar">
      <a class="brand" href="./">
        <img src="icon.svg" alt="" />
        Frontage
      </a>
      <h1>API reference</h1>
      <div class="tools">
        <a class="button quiet" href="./">
          Workbench
        </a>
        <a class="button quiet" href="openapi.yaml">
          openapi.yaml
        </a>
        <button type="button" onClick={() => (keyPrompt.value = "change")}>
          {apiKey.value ? "Change API key" : "Set API key"}
        </button>
      </div>
      <KeyDialog />
    </header>
  );
}

const bar = document.getElementById("bar");
if (bar) render(<Bar />, bar);

const hidden = () => null;

SwaggerUI({
  dom_id: "#reference",
  url: `${root}/openapi.yaml`,
  deepLinking: true,
  tryItOutEnabled: true,
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
  // Highlighting a whole layer of GeoJSON freezes the page.
  syntaxHighlight: { activated: false },
  // Swagger UI's own key dialog would print the key in each curl line. Ours adds it on the way out.
  plugins: [
    () => ({ components: { AuthorizeBtnContainer: hidden, authorizeOperationBtn: hidden, ServersContainer: hidden } }),
  ],
  showMutatedRequest: false,
  requestInterceptor: (request: { url: string; headers: Record<string, string> }) => {
    const ours = new URL(request.url, location.href).href.startsWith(`${root}/`);
    return ours ? { ...request, headers: { ...request.headers, ...authorization() } } : request;
  },
  responseInterceptor: (response: { status: number }) => {
    if (response.status === 401) keyPrompt.value = "change";
    return response;
  },
});
