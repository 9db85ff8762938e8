/** What is typed into a form's text areas is kept until the form is sent or cancelled. */
import { useLocation } from "@tanstack/react-router";
import { createContext, useState } from "react";
import { removeTabItemsWithPrefix, getTabItem, setTabItem } from "../server/tab-storage.ts";

interface Draft {
  read: (field: string) => string | null;
  write: (field: string, value: string) => void;
  discard: () => void;
}

/** Gives a field the draft of the `Form` that encloses it. */
export const DraftContext = createContext<Draft | null>(null);

/** Returns the saved draft of the form that has this name on the current page. */
export function useDraft(form: string): Draft {
  const { pathname } = useLocation();
  // The draft's key uses the URL path of the first render, because the URL changes just before a
  // page is unmounted. With the current path, the page's last render would use the next page's key.
  const [draft] = useState((): Draft => {
    const prefix = `draft ${JSON.stringify([pathname, form])} `;
    return {
      read: (field) => getTabItem(prefix + field),
      write: (field, value) => setTabItem(prefix + field, value),
      discard: () => removeTabItemsWithPrefix(prefix),
    };
  });
  return draft;
}
