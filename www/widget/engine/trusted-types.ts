// The widget's one Trusted Types policy, which no other script can reach.

interface Policy {
  createHTML(text: string): string;
  createScriptURL(text: string): string;
}

/** Only our own templates and the address of our own worker pass through here. Users' text never does. */
const RULES: Policy = { createHTML: (text) => text, createScriptURL: (text) => text };

let policy: Policy | undefined;

/** Made on first use, since a second copy of the script may not take the name again. */
export function trustedTypesPolicy(): Policy {
  const { trustedTypes } = window as { trustedTypes?: { createPolicy(name: string, rules: Policy): Policy } };
  try {
    policy ??= trustedTypes?.createPolicy('nestling', RULES) ?? RULES;
  } catch {
    console.error('<nestling-quote>: add "nestling" to the trusted-types directive of this page.');
    policy = RULES;
  }
  return policy;
}

/** What Lit gets for `globalThis`, where it would leave its version and make a policy under its own name. */
export const privateGlobal = {
  trustedTypes: {
    emptyScript: '',
    createPolicy: () => ({ createHTML: (text: string) => trustedTypesPolicy().createHTML(text) }),
  },
};
