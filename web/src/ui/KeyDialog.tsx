import { useState } from "preact/hooks";
import { keyPrompt, setKey } from "../api/key";
import { Dialog } from "./Dialog";
import { Field } from "./fields";

/** `onChanged` is called when a key is replaced by choice, rather than on the server's demand. */
export function KeyDialog({ onChanged }: { onChanged?: () => void }) {
  const [typed, setTyped] = useState("");
  const prompt = keyPrompt.value;
  if (!prompt) return null;

  const submit = (event: Event) => {
    event.preventDefault();
    setKey(typed.trim());
    setTyped("");
    if (prompt === "change") onChanged?.();
  };
  return (
    <Dialog title="Enter your API key" onClose={prompt === "change" ? () => (keyPrompt.value = null) : undefined}>
      <form onSubmit={submit}>
        <p class="hint">Whoever runs this server can give you one. It is kept in this tab until you close it.</p>
        <Field label="API key" stacked>
          {(control) => (
            <input
              {...control}
              type="password"
              autocomplete="off"
              required={prompt !== "change"}
              pattern="[ -~]*"
              title="A key has only unaccented letters, digits and punctuation."
              value={typed}
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
          )}
        </Field>
        {prompt === "refused" && (
          <p class="field-error" role="alert">
            The server does not know that key.
          </p>
        )}
        <button class="primary">Continue</button>
      </form>
    </Dialog>
  );
}
