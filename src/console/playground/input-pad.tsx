import { Keyboard, MousePointerClick } from 'lucide-react';
import {
  type KeyboardEvent,
  type PointerEvent,
  type MouseEvent,
  type ReactNode,
  useRef,
  useState,
} from 'react';
import { Link } from 'wouter';
import { Panel } from '../components/page';
import { Failure } from '../components/states';
import { to } from '../navigation';
import { sendEvent } from './send';

const MOST_SHOWN = 6;

function modifiersOf({ ctrlKey, altKey, shiftKey, metaKey }: KeyboardEvent | MouseEvent): object {
  return { ctrlKey, altKey, shiftKey, metaKey };
}

/** Turns real keys and mouse buttons into events of the Console pack. */
export function InputPad(): ReactNode {
  const [sent, setSent] = useState<{ id: string; label: string }[]>([]);
  const [failure, setFailure] = useState<Error | null>(null);
  const heldKeys = useRef(new Map<string, object & { key: string }>());
  const isPressed = useRef(false);

  const send = (name: string, payload: object, detail = ''): void => {
    sendEvent(name, JSON.stringify(payload)).then(
      ({ id }) => {
        setFailure(null);
        setSent((earlier) => [...earlier, { id, label: `${name} ${detail}`.trim() }].slice(-MOST_SHOWN));
      },
      (error: unknown) => setFailure(error as Error),
    );
  };

  const onKey = (name: 'KeyDown' | 'KeyUp') => (event: KeyboardEvent) => {
    // Tab must still lead out of the pad.
    if (event.key === 'Tab') return;
    event.preventDefault();
    const { key, code } = event;
    const payload = { key, code, ...modifiersOf(event) };
    if (event.repeat || (name === 'KeyUp' && !heldKeys.current.delete(code))) return;
    if (name === 'KeyDown') heldKeys.current.set(code, payload);
    send(name, payload, key === ' ' ? 'Space' : key);
  };

  const onMouse = (name: 'MouseDown' | 'MouseUp' | 'Click') => (event: MouseEvent) => {
    if (name === 'MouseUp' && !isPressed.current) return;
    isPressed.current = event.buttons !== 0;
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top].map(Math.round);
    send(name, { button: event.button, x, y, ...modifiersOf(event) });
  };

  // A flow must not go on believing that a key is down because it was let go somewhere else.
  const releaseKeys = (): void => {
    for (const payload of heldKeys.current.values()) send('KeyUp', payload, payload.key);
    heldKeys.current.clear();
  };

  return (
    <Panel title="Keys and mouse">
      <div
        className="pad"
        role="application"
        aria-label="Input pad"
        tabIndex={0}
        onKeyDown={onKey('KeyDown')}
        onKeyUp={onKey('KeyUp')}
        onPointerDown={(event: PointerEvent) => event.currentTarget.setPointerCapture(event.pointerId)}
        onMouseDown={onMouse('MouseDown')}
        onMouseUp={onMouse('MouseUp')}
        onClick={onMouse('Click')}
        onContextMenu={(event) => event.preventDefault()}
        onBlur={releaseKeys}
      >
        <span className="row">
          <MousePointerClick size={22} />
          <Keyboard size={22} />
        </span>
        <strong className="when-idle">Click here, then press keys or buttons</strong>
        <strong className="when-listening">Listening. Tab leaves the pad.</strong>
        <span className="small">KeyDown, KeyUp, MouseDown, MouseUp and Click</span>
      </div>
      <Failure error={failure} />
      <div className="row pad-trail" role="group" aria-label="Sent from the pad">
        {sent.length === 0 && <span className="muted small">What the pad sends shows here.</span>}
        {sent.map(({ id, label }) => (
          <Link key={id} className="pill" data-tone="gray" href={to.event(id)}>
            {label}
          </Link>
        ))}
      </div>
    </Panel>
  );
}
