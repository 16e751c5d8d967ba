const COLOURS = { Pleach: '#2e7d32' };
const [WIDTH, LABELS, BAR] = [720, 130, 16];

/** An SVG with a group of bars for each job, scaled to its slowest command. */
export function chart(results) {
  const shapes = [];
  let y = 8;
  for (const { name, measures } of results) {
    const slowest = Math.max(...measures.map(({ seconds }) => seconds));
    shapes.push(`<text x="8" y="${y + 14}" font-weight="bold">${name}</text>`);
    y += 22;
    for (const { who, seconds } of measures) {
      const width = Math.max(1, Math.round(((WIDTH - LABELS - 70) * seconds) / slowest));
      shapes.push(
        `<text x="${LABELS - 8}" y="${y + 12}" text-anchor="end">${who}</text>`,
        `<rect x="${LABELS}" y="${y}" width="${width}" height="${BAR - 2}" fill="${COLOURS[who] ?? '#9aa5a0'}"/>`,
        `<text x="${LABELS + width + 6}" y="${y + 12}">${seconds.toFixed(2)} s</text>`,
      );
      y += BAR + 2;
    }
    y += 8;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y}" width="${WIDTH}" font-family="sans-serif" font-size="13">
<title>Seconds for each job; shorter is better</title>
<rect width="100%" height="100%" fill="#fff"/>
${shapes.join('\n')}
</svg>
`;
}
