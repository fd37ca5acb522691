import { render } from "preact";
import { tidyDrafts } from "./api/drafts";
import { App } from "./App";
import "./styles/base.css";
import "./styles/forms.css";
import "./styles/layout.css";
import "./styles/parts.css";
import "./styles/map.css";

tidyDrafts();
const container = document.getElementById("app");
if (container) render(<App />, container);
