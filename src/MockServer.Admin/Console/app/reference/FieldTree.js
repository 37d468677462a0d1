import { html, useState } from '../../vendor/preact.js';
import { Icon } from '../ui/Icon.js';
import { FieldName, FieldNotes } from './parts.js';
import { fieldsOf, typeName } from './schemas.js';

/** @typedef {import('./schemas.js').Field} Field */

/**
 * Fields are drawn only when opened, so a type may hold itself.
 * @param {{ service: Service, field: Field, depth: number, startsOpen: boolean }} props
 */
function FieldRow({ service, field, depth, startsOpen }) {
  const [isOpen, setOpen] = useState(startsOpen);
  const inner = fieldsOf(service, field.schema);
  const name = html`<${FieldName} field=${field} />`;
  return html`<tr>
      <td class="name" style=${{ '--depth': depth }}>
        ${
          inner.length > 0
            ? html`<button class="twisty" aria-expanded=${isOpen}
          onClick=${() => setOpen(!isOpen)}><${Icon} name="chevron" />${name}</button>`
            : name
        }
      </td>
      <td><code class="type" title=${field.type}>${typeName(service, field)}</code></td>
      <td class="notes"><${FieldNotes} service=${service} schema=${field.schema} /></td>
    </tr>
    ${isOpen && inner.map((child) => html`<${FieldRow} service=${service} field=${child} depth=${depth + 1} startsOpen=${false} />`)}`;
}

/** @param {{ service: Service, fields: Field[], startsOpen?: boolean }} props */
export const FieldTree = ({ service, fields, startsOpen = false }) => html`<div class="card"><table class="fields tree"><tbody>
  ${fields.map((field) => html`<${FieldRow} service=${service} field=${field} depth=${0} startsOpen=${startsOpen} />`)}
</tbody></table></div>`;
