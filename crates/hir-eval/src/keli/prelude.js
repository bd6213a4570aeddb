// The two functions that Keli's JavaScript may call, and declan's side of the bridge.
// Nothing here recurses, since a list can be longer than the engine's stack is deep.
(() => {
  const isObject = (it) => typeof it === "object" && it !== null;

  // Pieces of text, and the values to show between them in arrays of one.
  const pieces = (value) => {
    if (typeof value === "string") return [`"${value}"`];
    if (typeof value === "function") return ["<function>"];
    if (!isObject(value)) return [String(value)];
    if (Array.isArray(value)) return ["[", ...value.flatMap((it, i) => [i ? "," : "", [it]]), "]"];
    if ("__tag" in value) {
      const name = `${value.__union}.${value.__tag}`;
      return "__carry" in value ? [name, "(", [value.__carry], ")"] : [name];
    }
    const field = (key, i) => [i ? " " : "", key, "(", [value[key]], ")"];
    return ["$.", ...Object.keys(value).flatMap(field)];
  };

  globalThis.KELI$show = (value) => {
    const out = [];
    for (const todo = [[value]]; todo.length; ) {
      const next = todo.pop();
      if (typeof next === "string") out.push(next);
      else for (const piece of pieces(next[0]).reverse()) todo.push(piece);
    }
    return out.join("");
  };

  globalThis.KELI$equal = (left, right) => {
    for (const todo = [[left, right]]; todo.length; ) {
      const [a, b] = todo.pop();
      if (a === b) continue;
      if (!isObject(a) || !isObject(b)) return false;
      const keys = Object.keys(a);
      if (keys.length !== Object.keys(b).length) return false;
      for (const key of keys) todo.push([a[key], b[key]]);
    }
    return true;
  };

  const host = {
    // What Keli holds by number: compiled snippets, and values that it has no form for.
    kept: [],
    // The results of the lambdas that this snippet has called so far, and the call that has none.
    answers: [],
    used: 0,
    request: undefined,
    lambda: (number) =>
      Object.assign(
        (argument) => {
          if (host.used < host.answers.length) return host.answers[host.used++];
          host.request ??= [number, argument];
          throw host;
        },
        { __lambda: number },
      ),
    tag: (__union, __tag) => (__carry) => ({ __union, __tag, __carry }),
  };
  Object.defineProperty(globalThis, "KELI$host", { value: host });
})();
