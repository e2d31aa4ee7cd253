import "./styles/index.css";
import { loadLanguage } from "./language";

// The app's modules put their labels into words as they load. If the language does not come, they do it in English.
loadLanguage()
  .catch(reportError)
  .then(async () => (await import("./app")).start());
