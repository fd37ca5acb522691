import type { ComponentChildren } from "preact";
import { readOnly } from "../api/key";
import { FormProblem } from "./fields";
import type { Action } from "./hooks";

interface Props<T> {
  action: Action;
  work: () => Promise<T>;
  then?: (result: T) => void;
  children: ComponentChildren;
}

/** A form that makes something on the server, which judges its fields. A read-only key finds it disabled. */
export function Form<T>({ action, work, then, children }: Props<T>) {
  const submit = (event: Event) => {
    event.preventDefault();
    action.start(work, then);
  };
  return (
    <form noValidate onSubmit={submit}>
      <fieldset class="problem-scope" disabled={readOnly.value}>
        <FormProblem.Provider value={action.problem}>{children}</FormProblem.Provider>
      </fieldset>
    </form>
  );
}
