const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

function mixColours(from, to, share) {
  if (from === to || from === "none" || to === "none") return share < 0.5 ? from : to;
  const ends = channels(to);
  const mixed = channels(from).map((level, i) => Math.round(level + (ends[i] - level) * share));
  return "#" + mixed.map((level) => level.toString(16).padStart(2, "0")).join("");
}

// The limits are where white, then the dark ink, reach a contrast of 4.5.
function inkOn(fill) {
  if (fill === "none") return "currentColor";
  const [red, green, blue] = channels(fill).map((level) =>
    level <= 10 ? level / 3294.6 : ((level / 255 + 0.055) / 1.055) ** 2.4,
  );
  const luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  return luminance <= 0.1833 ? "#fff" : luminance < 0.22 ? "#000" : "#16191d";
}
