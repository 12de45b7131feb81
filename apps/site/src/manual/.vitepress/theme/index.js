import theme from "vitepress/theme-without-fonts";
import "./manual.css";

/** Makes the search prefer the guide. A function in the config would reach the browser only by `eval`, which pages forbid. */
function preferGuide({ siteData }) {
  const { sidebar, search } = siteData.value.themeConfig;
  const isInGuide = (address) => sidebar[0].items.some(({ link }) => address.includes(`${link}.html`));
  search.options.miniSearch.searchOptions.boostDocument = (address) => (isInGuide(address) ? 4 : 1);
}

export default { extends: theme, enhanceApp: preferGuide };
