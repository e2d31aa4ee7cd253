import { onDemand, openDialog } from "../../ui";

const ImportScreen = onDemand(async () => (await import("./screen")).ImportScreen);

export function openImport() {
  openDialog("Import", (close) => <ImportScreen close={close} />, { wide: true });
}
