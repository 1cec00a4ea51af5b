/** This is true if the page is part of an exported site, and so has no host. */
export const isSite = document.querySelector('meta[name="p3d-site"]') !== null;
