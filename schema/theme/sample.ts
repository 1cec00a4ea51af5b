/** A theme file that is opened by itself plays as these slides, so that its author can see it while editing it. */
export const SAMPLE_SLIDES = `# A theme, tried out

The words of a cover

---

# Text

- An item with **bold**, *italic*, \`code\` and a [link](https://example.org)
  - An item within it
- A formula, $e^{i\\pi} + 1 = 0$

> A quotation

---

# A section

---
layout: columns
---

# A table and code

| Planet | Moons |
|--------|------:|
| Earth  |     1 |
| Mars   |     2 |

***

\`\`\`python {3}
def area(radius):
    # In square metres.
    return 3.14 * radius ** 2
\`\`\`

---

# A graph

\`\`\`graph
digraph { rankdir=LR; Write -> Check -> Play; Check -> Write }
\`\`\`
`;
