const NAME = '[A-Za-z][\\w:-]*';
const TOKEN = new RegExp(`<(/?)(${NAME})((?:\\s+${NAME}="[^<"]*")*)\\s*(/?)>|[^<]+`, 'y');
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|\]\]>/u;

function decoded(text) {
  return text.replace(/&(?:(\w+);)?/g, (entity, name) => {
    if (!Object.hasOwn(ENTITIES, name)) throw new Error(`Not XML: the entity ${entity}`);
    return ENTITIES[name];
  });
}

class Element {
  children = [];
  text = '';

  constructor(name, attributes = '') {
    this.name = name;
    const pairs = [...attributes.matchAll(/(\S+)="([^"]*)"/g)];
    this.attribs = Object.fromEntries(pairs.map(([, key, value]) => [key, decoded(value)]));
  }

  all(name) {
    return this.children.filter((child) => child.name === name);
  }

  /** Throws unless there is exactly one. */
  one(name) {
    const found = this.all(name);
    if (found.length !== 1) throw new Error(`<${this.name}> has ${found.length} of <${name}>`);
    return found[0];
  }
}

/** The root element. Unlike an HTML parser, this throws at whatever is not well-formed. */
export function parseXml(text) {
  const declaration = /^<\?xml version="1\.0" encoding="utf-8"\?>/.exec(text);
  if (!declaration) throw new Error(`Not XML: it starts with ${JSON.stringify(text.slice(0, 50))}`);
  if (FORBIDDEN.test(text)) throw new Error(`Not XML: it has ${JSON.stringify(FORBIDDEN.exec(text)[0])}`);

  const open = [new Element('document')];
  for (let at = declaration[0].length; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [token, closing, name, attributes, empty] = TOKEN.exec(text) ?? [];
    if (!token || (closing && open.pop().name !== name))
      throw new Error(`Not XML: ${text.slice(at, at + 50)}`);
    if (!name) open.at(-1).text += decoded(token);
    else if (!closing) {
      const element = new Element(name, attributes);
      open.at(-1).children.push(element);
      if (!empty) open.push(element);
    }
  }
  const [document] = open;
  if (open.length !== 1 || document.children.length !== 1 || document.text.trim() !== '')
    throw new Error('Not XML: it does not have one root');
  return document.children[0];
}
