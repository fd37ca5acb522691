import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  title: string;
  /** Without it, the dialog cannot be dismissed. */
  onClose?: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, onClose, children }: Props) {
  const element = useRef<HTMLDialogElement>(null);
  const show = () => element.current?.showModal();
  useLayoutEffect(show, []);
  return (
    <dialog ref={element} aria-label={title} onClose={onClose ?? show}>
      <h2>{title}</h2>
      {children}
      {onClose && (
        <button type="button" class="icon close" aria-label="Close" onClick={() => element.current?.close()}>
          ×
        </button>
      )}
    </dialog>
  );
}
