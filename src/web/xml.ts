import { content, type Fresh } from './answer.js';
import type { Visit } from './visit.js';

const FORBIDDEN_IN_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;

/** A template of `views/xml/`. */
export function xml(visit: Visit, type: 'atom' | 'xml' | 'opensearch', view: string, data: object): Fresh {
  return content(type, visit.fill(`xml/${view}`, data).replace(FORBIDDEN_IN_XML, ''));
}
