/** Selects a tab of the details pane, through the menu if it has no room in the bar. */
export async function showTabOf(panel, name: string) {
  const tab = panel.getByRole('tab', { name, exact: true });
  const menu = panel.getByRole('combobox', { name: 'More tabs' });
  await tab.or(menu).first().waitFor();
  await ((await tab.isVisible()) ? tab.click() : menu.selectOption({ label: name }));
}
