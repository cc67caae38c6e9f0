import js from "@eslint/js";

// rectreport/render/html/bundler.py joins the modules, and knows only the plainest forms.
const UNSUPPORTED = {
  "ImportDefaultSpecifier, ImportNamespaceSpecifier, ImportExpression, ImportDeclaration[specifiers.length=0]":
    "Import by name: import { a, b } from './module.js'.",
  "ExportDefaultDeclaration, ExportAllDeclaration, ExportNamedDeclaration[declaration=null]":
    "Put `export` before a const, function or class.",
  "ExportNamedDeclaration > VariableDeclaration:matches([kind!='const'], [declarations.length>1], [declarations.0.id.type!='Identifier'])":
    "Export one const at a time.",
  "TemplateLiteral TemplateLiteral": "The bundler cannot read one template literal in another.",
  EmptyStatement: "The bundler drops a block's last semicolon, so write {} for an empty body.",
};

export default [
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2022, sourceType: "module" },
    rules: {
      "no-undef": "off", // tsc finds these, and knows the browser's names.
      semi: "error", // The bundler drops line breaks.
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-eval": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Users' text must stay text: build elements, and set textContent.",
        })),
      ],
      "no-restricted-syntax": [
        "error",
        ...Object.entries(UNSUPPORTED).map(([selector, message]) => ({ selector, message })),
      ],
    },
  },
];
